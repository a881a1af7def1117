namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Works the constants out of a model: <c>AND(a, true)</c> becomes <c>a</c>, and <c>NOT(false)</c> becomes true.
/// A negation that depends on a component is refused, because the bounds hold only for coherent systems: those that
/// no further failure can mend.
/// </summary>
internal static class ConstantFolding
{
    /// <summary>The same event, made of components and <see cref="AtLeast"/> gates alone.</summary>
    public static FaultEvent Fold(FaultEvent top)
    {
        Dictionary<FaultEvent, FaultEvent> foldedFormOf = [];
        foreach (var written in EventOrder.InputsFirst(top))
        {
            var foldedInputs = written.Inputs.ConvertAll(input => foldedFormOf[input]);
            foldedFormOf[written] = written switch
            {
                AtLeast gate => FoldGate(gate, foldedInputs),
                Negation negation => FoldNegation(negation, foldedInputs),
                _ => written,
            };
        }

        var foldedTop = foldedFormOf[top];
        if (foldedTop is ConstantEvent constant)
        {
            var howOften = constant.Occurs ? "always" : "never";
            throw top.Error(
                $"the top gate {howOften} occurs, whatever the components do, because of its house events or "
                    + "constants. Change them, or choose another gate with --top."
            );
        }

        return foldedTop;
    }

    private static FaultEvent FoldGate(AtLeast gate, List<FaultEvent> inputs)
    {
        var alwaysOccurring = inputs.Count(input => input is ConstantEvent { Occurs: true });
        var stillNeeded = gate.Threshold - alwaysOccurring;
        var variableInputs = inputs.FindAll(input => input is not ConstantEvent);
        if (stillNeeded <= 0)
        {
            return new ConstantEvent(gate.Place, occurs: true);
        }

        if (stillNeeded > variableInputs.Count)
        {
            return new ConstantEvent(gate.Place, occurs: false);
        }

        if (variableInputs.Count == 1)
        {
            return variableInputs[0];
        }

        return new AtLeast(gate.Place, stillNeeded) { Inputs = variableInputs };
    }

    private static ConstantEvent FoldNegation(Negation negation, List<FaultEvent> inputs)
    {
        if (inputs.Exists(input => input is not ConstantEvent))
        {
            throw negation.Error(
                $"{negation.Connective.ToUpperInvariant()} over components makes the system non-coherent, "
                    + "and the bound holds for coherent systems only. Remove it, or choose another gate with --top."
            );
        }

        bool[] values = [.. inputs.Cast<ConstantEvent>().Select(input => input.Occurs)];
        return new ConstantEvent(negation.Place, negation.Occurs(values));
    }
}
