using ProfileScaler.Input;

namespace ProfileScaler.Reliability;

/// <summary>How to read a system's model.</summary>
public sealed record SystemModelOptions
{
    /// <summary>
    /// The gate, or the fault tree, that stands for the system's failure. Needed where a model has several top gates.
    /// </summary>
    public string? Top { get; init; }

    /// <summary>
    /// Groups of components that run the same software. Each group fails as one component, named <c>a+b+c</c>.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Identical { get; init; } = [];

    /// <summary>The decimal mark of tables, if the user named it.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>Receives each warning about what was left out or assumed.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
