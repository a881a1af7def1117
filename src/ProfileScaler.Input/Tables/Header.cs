namespace ProfileScaler.Input.Tables;

/// <summary>
/// A row of column names. Names are matched by their key, which is the name in lower case without spaces or word
/// separators: "Max Rate", "max_rate" and "maxRate" all have the key "maxrate".
/// </summary>
internal sealed class Header(string path, int line, IReadOnlyList<string> names)
{
    /// <summary>The position given for a column that the header does not have.</summary>
    public const int Absent = -1;

    private readonly string[] keys = [.. names.Select(Key)];

    // Every cell is fetched by its column's name, so the answer for each name is remembered.
    private (string Column, int Index)[] lookedUp = [];

    /// <summary>The header's line in the file, from 1.</summary>
    public int Line => line;

    /// <summary>The names as they are written, blank ones included.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The number of columns up to the last that has a name.</summary>
    public int NamedWidth { get; } = names.ToList().FindLastIndex(name => name.Length > 0) + 1;

    /// <summary>Those of the columns that the header does not have.</summary>
    public string[] Missing(IEnumerable<string> columns) => [.. columns.Where(column => !keys.Contains(Key(column)))];

    /// <summary>The column's position, or <see cref="Absent"/>.</summary>
    /// <exception cref="BadInputException">It appears twice. Names that nobody asks for may repeat.</exception>
    public int IndexOf(string column)
    {
        foreach (var known in lookedUp)
        {
            if (known.Column == column)
            {
                return known.Index;
            }
        }

        var index = Search(column);
        lookedUp = [.. lookedUp, (column, index)];
        return index;
    }

    /// <summary>Whether the name has this key. It runs for every row, so it builds no string.</summary>
    public static bool Matches(ReadOnlySpan<char> name, string key)
    {
        var matched = 0;
        foreach (var character in name)
        {
            if (IsWordSeparator(character))
            {
                continue;
            }

            if (matched == key.Length || key[matched] != char.ToLowerInvariant(character))
            {
                return false;
            }

            matched++;
        }

        return matched == key.Length;
    }

    /// <summary>The name in lower case, without spaces or word separators.</summary>
    public static string Key(string name)
    {
        var kept = name.Where(character => !IsWordSeparator(character));
        return string.Concat(kept.Select(char.ToLowerInvariant));
    }

    /// <summary>Other signs stay, so that "probability (%)" is never taken for a plain probability.</summary>
    public static bool IsWordSeparator(char character) =>
        character is '_' or '-' or '.' or ':' || char.IsWhiteSpace(character);

    private int Search(string column)
    {
        var found = Absent;
        for (var index = 0; index < NamedWidth; index++)
        {
            if (!Matches(column, keys[index]))
            {
                continue;
            }

            if (found != Absent)
            {
                throw Duplicate(column, found, index);
            }

            found = index;
        }

        return found;
    }

    private BadInputException Duplicate(string column, int first, int second)
    {
        var cause = $"the header has '{column}' twice, in columns {first + 1} and {second + 1}. Remove or rename one.";
        return Messages.Error(path, line, cause);
    }
}
