namespace ProfileScaler.Input.Tables;

/// <summary>A row of column names, matched whatever their case, spacing and word separators.</summary>
internal sealed class Header(string path, int line, IReadOnlyList<string> names)
{
    public const int Absent = -1;

    private readonly string[] keys = [.. names.Select(Key)];

    // Every cell is fetched by its column's name, so each name is looked up once.
    private (string Column, int Index)[] lookedUp = [];

    public int Line => line;

    public IReadOnlyList<string> Names => names;

    /// <summary>The number of columns up to the last that has a name.</summary>
    public int NamedWidth { get; } = names.ToList().FindLastIndex(name => name.Length > 0) + 1;

    public string[] Missing(IEnumerable<string> columns) => [.. columns.Where(column => !keys.Contains(Key(column)))];

    /// <summary>The column's position, or <see cref="Absent"/>. A name may repeat only among columns that nobody reads.</summary>
    public int IndexOf(string column)
    {
        foreach (var known in lookedUp)
        {
            if (known.Column == column)
            {
                return known.Index;
            }
        }

        var found = Absent;
        for (var index = 0; index < NamedWidth; index++)
        {
            if (Matches(column, keys[index]))
            {
                found = found == Absent ? index : throw Duplicate(column, found, index);
            }
        }

        lookedUp = [.. lookedUp, (column, found)];
        return found;
    }

    /// <summary>Whether the name has this key. It runs for every row, so it builds no string.</summary>
    public static bool Matches(ReadOnlySpan<char> name, string key)
    {
        var matched = 0;
        foreach (var c in name)
        {
            if (!IsWordSeparator(c) && (matched == key.Length || key[matched++] != char.ToLowerInvariant(c)))
            {
                return false;
            }
        }

        return matched == key.Length;
    }

    public static string Key(string name) =>
        string.Concat(name.Where(c => !IsWordSeparator(c)).Select(char.ToLowerInvariant));

    // Other signs stay, so that "probability (%)" is never taken for a plain probability.
    private static bool IsWordSeparator(char c) => c is '_' or '-' or '.' or ':' || char.IsWhiteSpace(c);

    private BadInputException Duplicate(string column, int first, int second) =>
        Messages.Error(
            path,
            line,
            $"the header has '{column}' twice, in columns {first + 1} and {second + 1}. Remove or rename one."
        );
}
