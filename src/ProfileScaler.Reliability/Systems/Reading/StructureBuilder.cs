using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Numbers the components and gates under a top event.</summary>
internal static class StructureBuilder
{
    public static NamedStructure Build(FaultEvent top, IReadOnlyList<IReadOnlyList<string>> identical)
    {
        var folded = ConstantFolding.Fold(top);
        var events = EventOrder.InputsFirst(folded is AtLeast ? folded : AtLeast.Any(top.Place, [folded]));
        var names = new ComponentNames([.. events.OfType<ComponentFailure>().DistinctBy(component => component.Name)]);
        var members = Merge(names, identical);
        var components = members
            .Index()
            .SelectMany(group => group.Item.Select(name => (name, group.Index)))
            .ToDictionary();

        Dictionary<FaultEvent, int> nodes = [];
        List<Gate> gates = [];
        foreach (var gate in events.OfType<AtLeast>())
        {
            gates.Add(
                GateOf(
                    gate.Threshold,
                    [
                        .. gate.Inputs.Select(input =>
                            input is ComponentFailure component ? components[component.Name] : nodes[input]
                        ),
                    ]
                )
            );
            nodes[gate] = members.Length + gates.Count - 1;
        }

        ImmutableArray<string> merged = [.. members.Select(group => string.Join('+', group))];
        return merged.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } taken
            ? throw new BadInputException(
                $"Identical components would be named {Messages.Quote(taken)}, as another component is. Rename that one."
            )
            : new NamedStructure(new SystemStructure(merged, [.. gates]), members, names);
    }

    // A repeated input changes nothing in OR and AND, while in a vote it counts each time.
    private static Gate GateOf(int threshold, ImmutableArray<int> inputs)
    {
        ImmutableArray<int> distinct = [.. inputs.Distinct()];
        return threshold == 1 ? new Gate(1, distinct)
            : threshold == inputs.Length ? new Gate(distinct.Length, distinct)
            : new Gate(threshold, inputs);
    }

    private static ImmutableArray<ImmutableArray<string>> Merge(
        ComponentNames names,
        IReadOnlyList<IReadOnlyList<string>> identical
    )
    {
        var leaders = names.All.ToDictionary(name => name);
        foreach (var group in identical)
        {
            var members = group
                .Select(name =>
                    names.Find(name)
                    ?? throw new BadInputException(
                        $"--identical names {Messages.Quote(name)}, which is not a component of the system. Choose from {Wording.List(names.All)}."
                    )
                )
                .Distinct()
                .ToList();
            if (members.Count < 2)
            {
                throw new BadInputException(
                    "--identical needs at least two components. Part them with commas, as in a,b,c."
                );
            }

            // Groups that share a member become one.
            var joined = members.Select(member => leaders[member]).ToHashSet();
            foreach (var name in names.All.Where(name => joined.Contains(leaders[name])))
            {
                leaders[name] = members[0];
            }
        }

        return [.. names.All.GroupBy(name => leaders[name]).Select(group => group.ToImmutableArray())];
    }
}
