using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// An event of a fault tree as a model writes it, before constants are folded and components numbered.
/// That an event "occurs" means that something fails.
/// </summary>
/// <param name="place">Where it is written, to start a message with.</param>
internal abstract class FaultEvent(string place)
{
    public string Place => place;

    /// <summary>The event's name, if it is a gate that an Open-PSA model defines.</summary>
    public string? GateName { get; init; }

    /// <summary>The events on which it depends. A component or a constant has none.</summary>
    public List<FaultEvent> Inputs { get; init; } = [];

    public BadInputException Error(string cause) => new($"{place}: {cause}");
}

/// <summary>The failure of a component. All such events with one name stand for the same component.</summary>
internal sealed class ComponentFailure(string place, string name, string? label = null) : FaultEvent(place)
{
    public string Name => name;

    /// <summary>The description that an Open-PSA model gives it, which a table may use in place of its name.</summary>
    public string? Label => label;

    /// <summary>Whether an Open-PSA model puts it in a common-cause group.</summary>
    public bool HasCommonCause { get; init; }
}

/// <summary>A gate that occurs when at least <paramref name="threshold"/> of its inputs do.</summary>
internal sealed class AtLeast(string place, int threshold) : FaultEvent(place)
{
    public int Threshold => threshold;

    /// <summary>An AND gate.</summary>
    public static AtLeast All(string place, List<FaultEvent> inputs) => new(place, inputs.Count) { Inputs = inputs };

    /// <summary>An OR gate.</summary>
    public static AtLeast Any(string place, List<FaultEvent> inputs) => new(place, threshold: 1) { Inputs = inputs };
}

/// <summary>An event that always occurs, or never does, such as an Open-PSA house event.</summary>
internal sealed class ConstantEvent(string place, bool occurs) : FaultEvent(place)
{
    public bool Occurs => occurs;
}

/// <summary>NOT, XOR and their kin, which a coherent system may have over constants only.</summary>
internal sealed class Negation(string place, string connective, Func<bool[], bool> occurs) : FaultEvent(place)
{
    /// <summary>The operator as the model names it, such as <c>xor</c>.</summary>
    public string Connective => connective;

    /// <summary>Whether it occurs, given whether each of its inputs does.</summary>
    public bool Occurs(bool[] inputs) => occurs(inputs);
}
