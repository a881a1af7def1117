using ProfileScaler.Input;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Profiles;

/// <summary>What the reader of a profile needs to know that the file cannot always say.</summary>
public sealed record ReadOptions
{
    /// <summary>T, the number of demands. If the file has another, that is replaced with a warning.</summary>
    public long? Demands { get; init; }

    /// <summary>How a table writes its decimals.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>Told of anything in the file that was passed over.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The code to analyse, or null for all of it.</summary>
    internal CodeFilter? Scope { get; init; }
}
