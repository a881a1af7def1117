namespace ProfileScaler.Profiles.Exchange;

/// <summary>A segment that came from a coverage report, whose id is an ending of its path and then a rest.</summary>
/// <param name="Path">Its file, as <see cref="SourceNames.PlainPath"/> gives it.</param>
/// <param name="Line">Its line.</param>
/// <param name="RestOfId">What follows the file in its id: <c>:line</c> or <c>:line:method</c>.</param>
internal sealed record ReportedLine(string Path, int Line, string RestOfId)
{
    /// <summary>
    /// Null for any other segment. A report's rows are known by their form, since they may have been through a merge
    /// or an export.
    /// </summary>
    public static ReportedLine? Of(SegmentInfo segment)
    {
        if (segment.Assembly is not null || segment.File is null || segment.Lines is not [var line])
        {
            return null;
        }

        var place = FormattableString.Invariant($":{line}");
        var rest = segment.Method is null ? place : $"{place}:{segment.Method}";
        if (!segment.Id.EndsWith(rest, StringComparison.Ordinal))
        {
            return null;
        }

        return new ReportedLine(SourceNames.PlainPath(segment.File), line, rest);
    }

    /// <summary>The numbers of the lines that each file has, by its path.</summary>
    public static Dictionary<string, HashSet<int>> ByFile(IEnumerable<ReportedLine?> lines)
    {
        var files = lines.OfType<ReportedLine>().GroupBy(line => line.Path);
        return files.ToDictionary(file => file.Key, file => file.Select(line => line.Line).ToHashSet());
    }
}
