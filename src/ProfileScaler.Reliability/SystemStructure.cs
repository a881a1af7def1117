namespace ProfileScaler.Reliability;

/// <summary>
/// Which failures of its components fail a system, as a fault tree. The tree is coherent: one more failed component
/// never mends the system. Its nodes are numbered from 0: first the components, and then the gates, each after its
/// inputs. The last gate is the top, whose failure is the system's.
/// </summary>
public sealed class SystemStructure
{
    internal SystemStructure(ImmutableArray<string> components, ImmutableArray<Gate> gates)
    {
        Components = components;
        Gates = gates;
        Parts = new SystemParts(components, [.. Enumerable.Range(0, components.Length)], gates);
    }

    /// <summary>The components under the top gate, at any depth. Identical ones are already merged.</summary>
    public ImmutableArray<string> Components { get; }

    /// <summary>At least one gate. No gate is constant, and the top reaches every one.</summary>
    internal ImmutableArray<Gate> Gates { get; }

    /// <summary>The system with its identical components still apart.</summary>
    internal SystemParts Parts { get; init; }

    internal int NodeCount => Components.Length + Gates.Length;

    /// <summary>The node number of the top gate.</summary>
    internal int Top => NodeCount - 1;

    internal bool IsGate(int node) => node >= Components.Length;

    internal Gate GateAt(int node) => Gates[node - Components.Length];

    /// <summary>The inputs of a node. A component has none.</summary>
    internal ImmutableArray<int> InputsOf(int node) => IsGate(node) ? GateAt(node).Inputs : [];

    /// <summary>Whether the system fails when just the given components do.</summary>
    internal bool Fails(ReadOnlySpan<bool> failedComponents)
    {
        var isFailed = new bool[NodeCount];
        failedComponents.CopyTo(isFailed);
        for (var node = Components.Length; node < NodeCount; node++)
        {
            var gate = GateAt(node);
            var failedInputs = gate.Inputs.Count(input => isFailed[input]);
            isFailed[node] = failedInputs >= gate.Threshold;
        }

        return isFailed[Top];
    }
}
