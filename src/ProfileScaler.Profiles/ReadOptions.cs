using ProfileScaler.Input;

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
}
