namespace ProfileScaler.Input;

/// <summary>Phrases that messages share.</summary>
internal static class Wording
{
    private const int MostNamed = 8;

    /// <summary>"a, b and c", cut short if there are many.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and") =>
        items.Distinct().ToList() switch
        {
            [] => "none",
            [var only] => only,
            { Count: > MostNamed + 1 } many =>
                $"{string.Join(", ", many[..MostNamed])} {conjunction} {many.Count - MostNamed} more",
            var few => $"{string.Join(", ", few[..^1])} {conjunction} {few[^1]}",
        };

    /// <summary>"1 segment", or "1,200 segments".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        FormattableString.Invariant($"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");
}
