using ProfileScaler.Input.Files;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>
/// What the report's source section shows under one heading: a source file or, for code that has none, a type or a
/// whole table of segments.
/// </summary>
/// <param name="Number">Its position among the units, from 0.</param>
/// <param name="Name">The file's path, or the name of the type or table.</param>
/// <param name="IsFile">Whether it is a source file, in which case every segment has a line.</param>
/// <param name="Rows">Its segments.</param>
internal sealed record CodeUnit(int Number, string Name, bool IsFile, List<CodeRow> Rows)
{
    public double Share { get; } = Rows.Sum(row => row.Share);

    /// <summary>Its id in the page. The id of each of its lines is this, a hyphen and the line's number.</summary>
    public string Anchor => $"u{Number}";

    public string ShortName => IsFile ? Paths.FileName(Name) : Name;
}
