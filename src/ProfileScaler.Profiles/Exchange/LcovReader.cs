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
    private readonly Dictionary<string, Function> unnamedByIndex = [];
    private string? currentFile;
    private bool hasLinesSinceLastFunction;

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

    // A function can have several names, and only the first is kept.
    private void ReadFunctionName(string[] fields)
    {
        var index = fields[0];
        if (fields.Length >= 2 && unnamedByIndex.TryGetValue(index, out var function))
        {
            unnamedByIndex.Remove(index);
            Declare(function, nameParts: fields[2..]);
        }
    }

    // lcov lists all of a file's functions and then all its lines, but coverlet lists each function before its own
    // lines. In both, a line belongs to one of the functions that were listed together last.
    private void Declare(Function function, string[] nameParts)
    {
        if (hasLinesSinceLastFunction)
        {
            functionsInScope.Clear();
        }

        hasLinesSinceLastFunction = false;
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

        hasLinesSinceLastFunction = true;
        var enclosing = functionsInScope.Where(function => function.FirstLine <= line && line <= function.LastLine);
        var innermost = enclosing.MaxBy(function => function.FirstLine);
        entries.Add(new LineHits(currentFile, line, innermost?.Name ?? "", hits));
    }

    /// <summary>A function of the source, with the lines that it spans.</summary>
    private sealed record Function(string Name, int FirstLine, int LastLine);
}
