namespace ProfileScaler.Input;

/// <summary>Phrases that messages share.</summary>
internal static class Wording
{
    /// <summary>How many items a list still names when it is cut short.</summary>
    private const int MostNamed = 8;

    /// <summary>The distinct items as "a, b and c". A long list ends as in "g, h and 5 more".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var distinct = items.Distinct().ToList();
        if (distinct.Count == 0)
        {
            return "none";
        }

        if (distinct.Count == 1)
        {
            return distinct[0];
        }

        // A single extra item is named, since "and 1 more" would be no shorter.
        var extra = distinct.Count - MostNamed;
        if (extra > 1)
        {
            return $"{string.Join(", ", distinct[..MostNamed])} {conjunction} {extra} more";
        }

        return $"{string.Join(", ", distinct[..^1])} {conjunction} {distinct[^1]}";
    }

    /// <summary>A count with its noun, as in "1 segment" or "1,200 segments".</summary>
    public static string Count(long count, string noun, string? plural = null)
    {
        plural ??= noun + "s";
        var word = count == 1 ? noun : plural;
        return FormattableString.Invariant($"{count:N0} {word}");
    }
}
