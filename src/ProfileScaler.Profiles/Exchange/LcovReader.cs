namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Reads the hits of each source line from an lcov tracefile, as geninfo(1) describes it. Each line of the text is a
/// record. These are the ones that are used:
/// <code>
/// SF:path                starts the records of a source file
/// FN:start,[end,]name    a function and its range of lines
/// FNL:index,start[,end]  a function's range of lines, in the newer form
/// FNA:index,hits,name    the name of the function that has that index
/// DA:line,hits           how often a line ran
/// end_of_record          ends the records of the source file
/// </code>
/// </summary>
internal sealed class LcovReader
{
    // Function hits, branches, conditions, totals, the test's name and the source's version say nothing of line hits.
    private static readonly HashSet<string> UnusedTags =
    [
        "FNDA",
        "FNF",
        "FNH",
        "BRDA",
        "BRF",
        "BRH",
        "LF",
        "LH",
        "TN",
        "VER",
        "MCDC",
        "MCF",
        "MCH",
    ];

    private readonly List<LineHits> entries = [];
    private readonly List<Function> functionsInScope = [];
    private readonly List<LineHits> linesInScope = [];
    private readonly Dictionary<string, Function> unnamedByIndex = [];
    private string? currentFile;

    /// <exception cref="InvalidDataException">A record is malformed, or the text is cut short.</exception>
    public static List<LineHits> Read(string text)
    {
        var reader = new LcovReader();
        using var lines = new StringReader(text);
        var lineNumber = 1;
        for (var line = lines.ReadLine(); line is not null; line = lines.ReadLine())
        {
            try
            {
                reader.ReadRecord(line.Trim());
            }
            catch (InvalidDataException cause)
            {
                throw new InvalidDataException($"on line {lineNumber}, {cause.Message}", cause);
            }

            lineNumber++;
        }

        if (reader.currentFile is not null)
        {
            throw new InvalidDataException("it is cut short (its last end_of_record is missing)");
        }

        return reader.entries;
    }

    // A function with no stated end is taken to run on to the end of the file.
    private static Function UnnamedFunction(string start, string? end)
    {
        var firstLine = LineHits.ParseLine(start);
        var lastLine = end is null ? int.MaxValue : LineHits.ParseLine(end);
        return new Function(Name: "", firstLine, lastLine);
    }

    private static bool IsIgnored(string tag) => tag.Length == 0 || tag.StartsWith('#') || UnusedTags.Contains(tag);

    private void ReadRecord(string record)
    {
        var tagAndValue = record.Split(':', count: 2);
        var tag = tagAndValue[0];
        var value = tagAndValue.ElementAtOrDefault(1) ?? "";
        var fields = value.Split(',');
        switch (tag)
        {
            case "SF":
                StartFile(value.Trim());
                break;
            case "end_of_record":
                EndScope();
                currentFile = null;
                break;
            case "FN":
                ReadFunction(fields);
                break;
            case "FNL" when fields.Length >= 2:
                ReadFunctionRange(fields);
                break;
            case "FNA":
                ReadFunctionName(fields);
                break;
            case "DA":
                ReadLineHits(fields);
                break;
            default:
                if (!IsIgnored(tag))
                {
                    throw new InvalidDataException("there is a record that lcov does not have");
                }

                break;
        }
    }

    private void StartFile(string path)
    {
        if (currentFile is not null)
        {
            throw new InvalidDataException("the end_of_record of the file before is missing");
        }

        currentFile = path;
        functionsInScope.Clear();
    }

    // A name can hold commas, so the second field is the last line only if it is all digits and a name follows it.
    private void ReadFunction(string[] fields)
    {
        var hasEnd = fields.Length > 2 && fields[1].All(char.IsAsciiDigit);
        if (hasEnd)
        {
            Declare(UnnamedFunction(start: fields[0], end: fields[1]), nameParts: fields[2..]);
        }
        else
        {
            Declare(UnnamedFunction(start: fields[0], end: null), nameParts: fields[1..]);
        }
    }

    private void ReadFunctionRange(string[] fields)
    {
        var index = fields[0];
        unnamedByIndex[index] = UnnamedFunction(start: fields[1], end: fields.ElementAtOrDefault(2));
    }

    // A function can have several names, which are taken as functions that span the same lines.
    private void ReadFunctionName(string[] fields)
    {
        var index = fields[0];
        if (fields.Length >= 2 && unnamedByIndex.TryGetValue(index, out var function))
        {
            Declare(function, nameParts: fields[2..]);
        }
    }

    // lcov lists all of a file's functions and then all its lines, but coverlet lists each function before its own
    // lines. In both, a line belongs to one of the functions that were listed together last.
    private void Declare(Function function, string[] nameParts)
    {
        if (linesInScope.Count > 0)
        {
            EndScope();
        }

        var name = SourceNames.Method(string.Join(',', nameParts));
        functionsInScope.Add(function with { Name = name });
    }

    private void ReadLineHits(string[] fields)
    {
        var line = LineHits.ParseLine(fields[0]);
        var hits = LineHits.ParseHits(fields.ElementAtOrDefault(1));
        if (currentFile is null)
        {
            throw new InvalidDataException("a record comes before its SF: line");
        }

        linesInScope.Add(new LineHits(currentFile, line, Method: "", hits));
    }

    /// <summary>
    /// Gives each line to the function that starts last among those that span it. Of several that start on one line,
    /// as a template's instances do, the first by name is taken, so that their order does not matter.
    /// </summary>
    private void EndScope()
    {
        var inOrder = functionsInScope
            .OrderBy(function => function.FirstLine)
            .ThenByDescending(function => function.Name, StringComparer.Ordinal);
        var ahead = new Queue<Function>(inOrder);
        var started = new Stack<Function>();
        foreach (var entry in linesInScope.OrderBy(entry => entry.Line))
        {
            while (ahead.Count > 0 && ahead.Peek().FirstLine <= entry.Line)
            {
                started.Push(ahead.Dequeue());
            }

            while (started.Count > 0 && started.Peek().LastLine < entry.Line)
            {
                started.Pop();
            }

            entries.Add(entry with { Method = started.Count > 0 ? started.Peek().Name : "" });
        }

        functionsInScope.Clear();
        linesInScope.Clear();
    }

    /// <summary>A function of the source, with the lines that it spans.</summary>
    private sealed record Function(string Name, int FirstLine, int LastLine);
}
