using ProfileScaler.Flow.Limits;
using ProfileScaler.Input;

namespace ProfileScaler.Flow;

/// <summary>
/// The user's loop bounds, recursion depths, call rates and marks. docs/reference/worst-case.md describes the format.
/// </summary>
public sealed class LimitsFile
{
    /// <summary>The greatest limit on a recursion that a file may state.</summary>
    internal const int DeepestRecursion = 1_000_000;

    /// <summary>The version of the format that is written, and the newest that can be read.</summary>
    private const int Version = 1;

    internal LimitsFile(string path, ImmutableArray<LimitEntry> entries)
    {
        Path = path;
        Entries = entries;
    }

    internal string Path { get; }

    internal ImmutableArray<LimitEntry> Entries { get; }

    /// <summary>Reads a limits file.</summary>
    /// <exception cref="BadInputException">It is missing or malformed.</exception>
    public static LimitsFile Read(string path) => new(path, LimitsReader.Read(path, Version));

    /// <summary>The word for a kind of limit, in the file and in messages.</summary>
    internal static string Word(LimitKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>
    /// The key of the limit on the calls that code outside makes of each method that it finds for itself.
    /// </summary>
    internal static string OutsideCallsKey(string assembly) => $"outside calls into {assembly}";

    /// <summary>Writes the entries to the file at <see cref="Path"/>.</summary>
    internal void Write() => LimitsWriter.Write(Path, Version, Entries);
}
