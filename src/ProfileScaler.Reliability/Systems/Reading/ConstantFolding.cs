namespace ProfileScaler.Reliability.Systems.Reading;

internal static class ConstantFolding
{
    /// <summary>The same event, made of components and <see cref="AtLeast"/> gates alone.</summary>
    public static FaultEvent Fold(FaultEvent top)
    {
        Dictionary<FaultEvent, FaultEvent> folded = [];
        foreach (var written in EventOrder.InputsFirst(top))
        {
            var inputs = written.Inputs.ConvertAll(input => folded[input]);
            folded[written] = written switch
            {
                AtLeast gate => Fold(gate, inputs),
                Negation negation => Fold(negation, inputs),
                _ => written,
            };
        }

        return folded[top] is ConstantEvent constant
            ? throw top.Error(
                $"the top gate {(constant.Occurs ? "always" : "never")} occurs, whatever the components do, because of its house events or constants. Change them, or choose another gate with --top."
            )
            : folded[top];
    }

    private static FaultEvent Fold(AtLeast gate, List<FaultEvent> inputs)
    {
        var needed = gate.Threshold - inputs.Count(input => input is ConstantEvent { Occurs: true });
        var open = inputs.FindAll(input => input is not ConstantEvent);
        return needed <= 0 || needed > open.Count ? new ConstantEvent(gate.Place, occurs: needed <= 0)
            : open is [var only] ? only
            : new AtLeast(gate.Place, needed) { Inputs = open };
    }

    private static ConstantEvent Fold(Negation negation, List<FaultEvent> inputs) =>
        inputs.TrueForAll(input => input is ConstantEvent)
            ? new ConstantEvent(
                negation.Place,
                negation.Occurs([.. inputs.Cast<ConstantEvent>().Select(input => input.Occurs)])
            )
            : throw negation.Error(
                $"{negation.Connective.ToUpperInvariant()} over components makes the system non-coherent, and the bound holds for coherent systems only. Remove it, or choose another gate with --top."
            );
}
