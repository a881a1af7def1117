using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Turns the events under a top event into a <see cref="SystemStructure"/>. It works out the constants, merges
/// identical components, and numbers the components and gates.
/// </summary>
internal static class StructureBuilder
{
    public static NamedStructure Build(FaultEvent top, IReadOnlyList<IReadOnlyList<string>> identical)
    {
        // A structure needs a top gate, even if the system is a single component.
        var folded = ConstantFolding.Fold(top);
        var topGate = folded is AtLeast ? folded : AtLeast.Any(top.Place, [folded]);
        var events = EventOrder.InputsFirst(topGate);

        var components = events.OfType<ComponentFailure>().DistinctBy(component => component.Name).ToList();
        var names = new ComponentNames(components);
        var groups = IdenticalComponents.Group(names, identical);
        ImmutableArray<string> groupNames = [.. groups.Select(group => string.Join('+', group))];
        RequireDistinct(groupNames);

        var gates = NumberGates(events.OfType<AtLeast>(), groups);
        var structure = new SystemStructure(groupNames, gates)
        {
            Parts = PartsOf(components, events.OfType<AtLeast>(), groups),
        };
        return new NamedStructure(structure, groups, names);
    }

    private static SystemParts PartsOf(
        List<ComponentFailure> components,
        IEnumerable<AtLeast> gatesAfterTheirInputs,
        ImmutableArray<ImmutableArray<string>> groups
    )
    {
        ImmutableArray<string> names = [.. groups.SelectMany(group => group)];
        var groupOfEach = groups.SelectMany((group, index) => group.Select(_ => index));
        var gates = NumberGates(gatesAfterTheirInputs, groups: [.. names.Select(name => ImmutableArray.Create(name))]);
        var withCommonCause = components.Where(component => component.HasCommonCause);
        return new SystemParts(names, [.. groupOfEach], gates)
        {
            WithCommonCause = [.. withCommonCause.Select(component => component.Name)],
        };
    }

    private static void RequireDistinct(ImmutableArray<string> groupNames)
    {
        foreach (var (name, count) in groupNames.CountBy(name => name))
        {
            if (count > 1)
            {
                throw new BadInputException(
                    $"Identical components would be named {Messages.Quote(name)}, as another component is. "
                        + "Rename that one."
                );
            }
        }
    }

    /// <summary>The gates with their inputs as node numbers: first one for each group, and then the gates.</summary>
    private static ImmutableArray<Gate> NumberGates(
        IEnumerable<AtLeast> gatesAfterTheirInputs,
        ImmutableArray<ImmutableArray<string>> groups
    )
    {
        Dictionary<string, int> nodeOfComponent = [];
        foreach (var (node, group) in groups.Index())
        {
            foreach (var name in group)
            {
                nodeOfComponent.Add(name, node);
            }
        }

        Dictionary<FaultEvent, int> nodeOfGate = [];
        int NodeOf(FaultEvent input) =>
            input is ComponentFailure component ? nodeOfComponent[component.Name] : nodeOfGate[input];

        List<Gate> gates = [];
        foreach (var written in gatesAfterTheirInputs)
        {
            var gate = new Gate(written.Threshold, [.. written.Inputs.Select(NodeOf)]);
            nodeOfGate[written] = groups.Length + gates.Count;
            gates.Add(WithoutNeedlessRepeats(gate));
        }

        return [.. gates];
    }

    /// <summary>A repeated input changes nothing in OR and AND, while in a vote it counts each time.</summary>
    private static Gate WithoutNeedlessRepeats(Gate gate)
    {
        ImmutableArray<int> distinctInputs = [.. gate.Inputs.Distinct()];
        if (gate.IsOr)
        {
            return new Gate(Threshold: 1, distinctInputs);
        }

        if (gate.IsAnd)
        {
            return new Gate(Threshold: distinctInputs.Length, distinctInputs);
        }

        return gate;
    }
}
