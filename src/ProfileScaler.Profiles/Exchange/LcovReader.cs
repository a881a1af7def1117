namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads the line and function records of an lcov tracefile, as geninfo(1) describes them.</summary>
internal sealed class LcovReader
{
    private readonly List<LineHits> entries = [];
    private readonly List<Function> functions = [];
    private readonly Dictionary<string, Function> unnamed = [];
    private string? file;
    private bool afterLines;

    private string File => file ?? throw new InvalidDataException("a record comes before its SF: line");

    /// <exception cref="InvalidDataException">A record is malformed, or the text is cut short.</exception>
    public static List<LineHits> Read(string text)
    {
        var reader = new LcovReader();
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            try
            {
                reader.Add(line.Trim());
            }
            catch (InvalidDataException cause)
            {
                throw new InvalidDataException($"on line {number}, {cause.Message}", cause);
            }
        }

        return reader.file is null
            ? reader.entries
            : throw new InvalidDataException("it is cut short (its last end_of_record is missing)");
    }

    private static Function Span(string start, string? end) =>
        new("", LineHits.ParseLine(start), end is null ? int.MaxValue : LineHits.ParseLine(end));

    private void Add(string record)
    {
        var parts = record.Split(':', 2);
        var value = parts.ElementAtOrDefault(1) ?? "";
        switch (parts[0], value.Split(','))
        {
            case ("SF", _):
                file = file is null
                    ? value.Trim()
                    : throw new InvalidDataException("the end_of_record of the file before is missing");
                functions.Clear();
                break;
            case ("end_of_record", _):
                file = null;
                break;
            case ("FN", [var start, var end, _, ..] fields) when end.All(char.IsAsciiDigit):
                Declare(Span(start, end), fields[2..]);
                break;
            case ("FN", [var start, .. var name]):
                Declare(Span(start, null), name);
                break;
            case ("FNL", [var index, var start, .. var end]):
                unnamed[index] = Span(start, end.FirstOrDefault());
                break;
            case ("FNA", [var index, _, .. var name]) when unnamed.Remove(index, out var function):
                Declare(function, name);
                break;
            case ("DA", var fields):
                AddLine(LineHits.ParseLine(fields[0]), LineHits.ParseHits(fields.ElementAtOrDefault(1)));
                break;
            case (
                "FNDA"
                    or "FNA"
                    or "FNF"
                    or "FNH"
                    or "BRDA"
                    or "BRF"
                    or "BRH"
                    or "LF"
                    or "LH"
                    or "TN"
                    or "VER"
                    or "MCDC"
                    or "MCF"
                    or "MCH"
                    or ""
                    or ['#', ..],
                _
            ):
                break;
            default:
                throw new InvalidDataException("there is a record that lcov does not have");
        }
    }

    // lcov lists all functions and then all lines. coverlet lists each function before its own lines.
    private void Declare(Function function, string[] name)
    {
        if (afterLines)
        {
            functions.Clear();
        }

        afterLines = false;
        functions.Add(function with { Name = SourceNames.Method(string.Join(',', name)) });
    }

    private void AddLine(int line, long hits)
    {
        afterLines = true;
        var holder = functions
            .Where(function => function.Start <= line && line <= function.End)
            .MaxBy(function => function.Start);
        entries.Add(new LineHits(File, line, holder?.Name ?? "", hits));
    }

    private sealed record Function(string Name, int Start, int End);
}
