using System.Globalization;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Turns the formula of an Open-PSA gate, such as an <c>and</c> of references, into events.</summary>
/// <param name="resolve">Gives the event that a reference names.</param>
internal sealed class PsaFormulas(Func<PsaElement, FaultEvent> resolve)
{
    /// <summary>The value of a <c>constant</c> element.</summary>
    public static bool ValueOf(PsaElement constant) =>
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
            "constant" => new ConstantEvent(formula.Place, ValueOf(formula)),
            "and" => AtLeast.All(formula.Place, ReadArguments(formula)),
            "or" => AtLeast.Any(formula.Place, ReadArguments(formula)),
            "atleast" => ReadAtLeast(formula),
            "not" => ReadNegation(formula, inputs => !inputs[0], argumentCount: 1),
            "nor" => ReadNegation(formula, inputs => !inputs.Contains(true)),
            "nand" => ReadNegation(formula, inputs => inputs.Contains(false)),
            "xor" => ReadNegation(formula, inputs => int.IsOddInteger(inputs.Count(occurs => occurs))),
            "iff" => ReadNegation(formula, inputs => inputs[0] == inputs[1], argumentCount: 2),
            "imply" => ReadNegation(formula, inputs => !inputs[0] || inputs[1], argumentCount: 2),
            _ => throw formula.Error(
                $"<{formula.Tag}> cannot be read in a formula. Use and, or, atleast or a reference."
            ),
        };

    /// <summary>Unlike a vote such as 2oo3, <c>atleast</c> counts the inputs that fail.</summary>
    private AtLeast ReadAtLeast(PsaElement formula)
    {
        var inputs = ReadArguments(formula);
        var written = formula.Required("min");
        var isWhole = int.TryParse(written, NumberStyles.None, CultureInfo.InvariantCulture, out var threshold);
        if (!isWhole || threshold < 1 || threshold > inputs.Count)
        {
            throw formula.Error(
                $"'min' of <atleast> is out of range. Give a whole number from 1 to its {inputs.Count} arguments."
            );
        }

        return new AtLeast(formula.Place, threshold) { Inputs = inputs };
    }

    /// <summary>Reads an operator with the given truth function and, if it is fixed, number of arguments.</summary>
    private Negation ReadNegation(PsaElement formula, Func<bool[], bool> occurs, int? argumentCount = null)
    {
        var inputs = ReadArguments(formula);
        if (argumentCount is not null && inputs.Count != argumentCount)
        {
            throw formula.Error($"<{formula.Tag}> has {inputs.Count} arguments. Give it {argumentCount}.");
        }

        return new Negation(formula.Place, formula.Tag, occurs) { Inputs = inputs };
    }

    private List<FaultEvent> ReadArguments(PsaElement formula)
    {
        List<FaultEvent> inputs = [];
        foreach (var argument in formula.Children)
        {
            inputs.Add(Read(argument));
        }

        if (inputs.Count == 0)
        {
            throw formula.Error($"<{formula.Tag}> has no arguments. Give it some.");
        }

        return inputs;
    }
}
