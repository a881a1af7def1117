using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>One segment as the report shows it.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="TestRate">Its rate in test.</param>
/// <param name="UseRate">Its field rate, or with no field profile its maximum rate, which may be infinite.</param>
/// <param name="Share">Its share of S, or with no field profile, of the sum bound.</param>
internal sealed record CodeRow(SegmentInfo Segment, double TestRate, double UseRate, double Share)
{
    public bool NeverTested => TestRate == 0 && UseRate > 0;
}

/// <summary>The segments that begin on one line, or one segment that has no line. Its rates are those of the largest.</summary>
internal sealed record CodePlace(CodeRow Main, double Share);

/// <summary>A source file, or for code that has none, a type or a table.</summary>
internal sealed record CodeUnit(int Number, string Name, bool IsFile, List<CodeRow> Rows)
{
    public double Share { get; } = Rows.Sum(row => row.Share);

    public string Anchor => $"u{Number}";

    public string ShortName => IsFile ? Paths.FileName(Name) : Name;
}

/// <summary>The code in scope, by place and by file, with an anchor for every segment so that anything can link to it.</summary>
internal sealed class CodeIndex
{
    private readonly Dictionary<string, string> anchors = [];
    private readonly Dictionary<string, string> files;

    public CodeIndex(Findings findings)
    {
        HasField = findings.Comparison is not null;
        var rows = findings.Comparison?.Segments.Select(row => new CodeRow(
            row.Segment,
            row.TestRate,
            row.FieldRate,
            row.Contribution
        ))
            ?? findings.Worst?.Segments.Select(row => new CodeRow(
                row.Segment,
                row.TestRate,
                row.MaxRate ?? double.PositiveInfinity,
                row.Contribution ?? 0
            ));
        var code = (rows ?? []).Where(row => row.Segment.Length > 0).ToList();
        var total = code.Sum(row => row.Share);
        Rows = code.ConvertAll(row => row with { Share = total > 0 ? row.Share / total : 0 });
        Units =
        [
            .. Rows.GroupBy(row =>
                    row.Segment is { File: { } file, Line: not null }
                        ? (file, true)
                        : (TypeOf(row.Segment) ?? findings.Test!.Name, false)
                )
                .OrderByDescending(unit => unit.Sum(row => row.Share))
                .Select((unit, number) => new CodeUnit(number, unit.Key.Item1, unit.Key.Item2, [.. unit])),
        ];
        Units.ForEach(unit =>
            unit.Rows.Index()
                .ToList()
                .ForEach(entry =>
                    anchors[entry.Item.Segment.Id] =
                        $"{unit.Anchor}-{(unit.IsFile ? entry.Item.Segment.Line : entry.Index + 1)}"
                )
        );
        files = Units.Where(unit => unit.IsFile).ToDictionary(unit => unit.Name, unit => unit.Anchor);
        Places =
        [
            .. Rows.GroupBy(row => anchors[row.Segment.Id]).Select(Place).OrderByDescending(place => place.Share),
        ];
    }

    public bool HasField { get; }

    public string UseName => HasField ? "Field rate" : "Max rate";

    public string ShareName => HasField ? "S" : "the sum bound";

    public List<CodeRow> Rows { get; }

    /// <summary>Greatest share first.</summary>
    public List<CodePlace> Places { get; }

    /// <summary>Greatest share first.</summary>
    public List<CodeUnit> Units { get; }

    public static CodePlace Place(IEnumerable<CodeRow> rows) =>
        new(rows.MaxBy(row => (row.Share, row.TestRate))!, rows.Sum(row => row.Share));

    public static string? TypeOf(SegmentInfo segment) =>
        segment.Method is { } method && method.LastIndexOf('.') is > 0 and var dot
            ? method[..dot].TrimEnd('.')
            : segment.Method;

    /// <summary>A segment is found by its line if it has one, which also serves for a decision within it, or for one with no length.</summary>
    public string? Href(SegmentInfo segment) =>
        segment is { File: { } file, Line: { } line } && files.TryGetValue(file, out var anchor) ? $"#{anchor}-{line}"
        : anchors.TryGetValue(segment.Id, out anchor) ? $"#{anchor}"
        : null;

    public string Describe(CodePlace place) =>
        $"{place.Main.Segment.Place}: test rate {TestRate(place.Main)}, {UseName.ToLowerInvariant()} {Numbers.Rounded(place.Main.UseRate)}, share {Numbers.Percent(place.Share)}";

    public static string TestRate(CodeRow row) => row.NeverTested ? "never" : Numbers.Rounded(row.TestRate);
}
