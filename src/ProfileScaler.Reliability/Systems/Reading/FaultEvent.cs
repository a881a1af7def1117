using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>An event as a model writes it, before constants are folded and components numbered.</summary>
/// <param name="place">Where it is written, to start a message with.</param>
internal abstract class FaultEvent(string place)
{
    public string Place => place;

    /// <summary>The name of a defined gate.</summary>
    public string? GateName { get; init; }

    public List<FaultEvent> Inputs { get; init; } = [];

    public BadInputException Error(string cause) => new($"{place}: {cause}");
}

internal sealed class ComponentFailure(string place, string name, string? label = null) : FaultEvent(place)
{
    public string Name => name;

    public string? Label => label;
}

/// <summary>Occurs when at least <paramref name="threshold"/> of its inputs do.</summary>
internal sealed class AtLeast(string place, int threshold) : FaultEvent(place)
{
    public int Threshold => threshold;

    public static AtLeast All(string place, List<FaultEvent> inputs) => new(place, inputs.Count) { Inputs = inputs };

    public static AtLeast Any(string place, List<FaultEvent> inputs) => new(place, 1) { Inputs = inputs };
}

internal sealed class ConstantEvent(string place, bool occurs) : FaultEvent(place)
{
    public bool Occurs => occurs;
}

/// <summary>NOT, XOR and their kin, which a coherent system may have over constants only.</summary>
internal sealed class Negation(string place, string connective, Func<bool[], bool> occurs) : FaultEvent(place)
{
    public string Connective => connective;

    public bool Occurs(bool[] inputs) => occurs(inputs);
}
