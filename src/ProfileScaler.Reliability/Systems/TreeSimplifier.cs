namespace ProfileScaler.Reliability.Systems;

/// <summary>Rewrites a fault tree to an equivalent one with more, and smaller, independent modules.</summary>
internal static class TreeSimplifier
{
    /// <summary>Merges nested gates of one kind, and gathers under a gate of their own the inputs that nothing else shares.</summary>
    public static SystemStructure Simplify(SystemStructure structure)
    {
        var components = structure.Components.Length;
        var parents = new int[structure.Top + 1];
        var isMerged = new bool[structure.Top + 1];
        Gate GateAt(int node) => structure.Gates[node - components];
        foreach (var input in structure.Gates.SelectMany(gate => gate.Inputs))
        {
            parents[input]++;
        }

        foreach (var gate in structure.Gates)
        {
            foreach (var input in gate.Inputs.Where(input => input >= components && parents[input] == 1))
            {
                isMerged[input] =
                    (IsOr(gate) && IsOr(GateAt(input))) || (IsAnd(gate) && IsAnd(GateAt(input)) && !IsOr(gate));
                isMerged[input] &= GateAt(input).Inputs.Length > 1;
            }
        }

        var gates = ImmutableArray.CreateBuilder<Gate>();
        int[] renamed = [.. Enumerable.Range(0, structure.Top + 1)];
        bool[] isUnshared = [.. parents.Select(count => count == 1)];
        int Add(int threshold, ImmutableArray<int> inputs)
        {
            gates.Add(new Gate(threshold, inputs));
            return components + gates.Count - 1;
        }

        foreach (var node in Enumerable.Range(components, structure.Gates.Length).Where(node => !isMerged[node]))
        {
            var gate = GateAt(node);
            List<int> inputs = [];
            for (var pending = new Stack<int>(gate.Inputs.Reverse()); pending.TryPop(out var input); )
            {
                if (isMerged[input])
                {
                    GateAt(input).Inputs.Reverse().ToList().ForEach(pending.Push);
                }
                else
                {
                    inputs.Add(input);
                }
            }

            int Threshold(int count) =>
                IsOr(gate) ? 1
                : IsAnd(gate) ? count
                : gate.Threshold;
            ImmutableArray<int> own = [.. inputs.Where(input => isUnshared[input]).Select(input => renamed[input])];
            ImmutableArray<int> kept =
                (IsOr(gate) || IsAnd(gate)) && own.Length > 1 && own.Length < inputs.Count
                    ?
                    [
                        Add(Threshold(own.Length), own),
                        .. inputs.Where(input => !isUnshared[input]).Select(input => renamed[input]),
                    ]
                    : [.. inputs.Select(input => renamed[input])];
            isUnshared[node] &= own.Length == inputs.Count;
            renamed[node] = Add(Threshold(kept.Length), kept);
        }

        return new SystemStructure(structure.Components, gates.ToImmutable());
    }

    private static bool IsOr(Gate gate) => gate.Threshold == 1;

    private static bool IsAnd(Gate gate) => gate.Threshold == gate.Inputs.Length;
}
