using System.Globalization;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Turns an Open-PSA formula into events.</summary>
/// <param name="resolve">Gives the event that a reference names.</param>
internal sealed class PsaFormulas(Func<PsaElement, FaultEvent> resolve)
{
    public static bool Constant(PsaElement constant) =>
        constant.Required("value").ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw constant.Error("a constant is true or false. Correct its value."),
        };

    public FaultEvent Read(PsaElement formula) =>
        formula.Tag switch
        {
            "gate" or "basic-event" or "house-event" or "event" => resolve(formula),
            "constant" => new ConstantEvent(formula.Place, Constant(formula)),
            "and" => AtLeast.All(formula.Place, Arguments(formula)),
            "or" => AtLeast.Any(formula.Place, Arguments(formula)),
            "atleast" => Vote(formula, Arguments(formula)),
            "not" => Negated(formula, inputs => !inputs[0], arity: 1),
            "nor" => Negated(formula, inputs => !inputs.Contains(true)),
            "nand" => Negated(formula, inputs => inputs.Contains(false)),
            "xor" => Negated(formula, inputs => inputs.Count(occurs => occurs) % 2 == 1),
            "iff" => Negated(formula, inputs => inputs[0] == inputs[1], arity: 2),
            "imply" => Negated(formula, inputs => !inputs[0] || inputs[1], arity: 2),
            _ => throw formula.Error(
                $"<{formula.Tag}> cannot be read in a formula. Use and, or, atleast or a reference."
            ),
        };

    private static AtLeast Vote(PsaElement formula, List<FaultEvent> inputs) =>
        int.TryParse(formula.Required("min"), NumberStyles.None, CultureInfo.InvariantCulture, out var least)
        && least >= 1
        && least <= inputs.Count
            ? new AtLeast(formula.Place, least) { Inputs = inputs }
            : throw formula.Error(
                $"'min' of <atleast> is out of range. Give a whole number from 1 to its {inputs.Count} arguments."
            );

    private Negation Negated(PsaElement formula, Func<bool[], bool> occurs, int? arity = null)
    {
        var inputs = Arguments(formula);
        return arity is null || inputs.Count == arity
            ? new Negation(formula.Place, formula.Tag, occurs) { Inputs = inputs }
            : throw formula.Error($"<{formula.Tag}> has {inputs.Count} arguments. Give it {arity}.");
    }

    private List<FaultEvent> Arguments(PsaElement formula) =>
        formula.Children.Select(Read).ToList() is [_, ..] inputs
            ? inputs
            : throw formula.Error($"<{formula.Tag}> has no arguments. Give it some.");
}
