namespace ProfileScaler.Reliability;

/// <summary>
/// Which failures of its components fail a system: a coherent fault tree. Its nodes are the components, by index,
/// and after them the gates, each after its inputs. The last gate is the top.
/// </summary>
public sealed class SystemStructure
{
    internal SystemStructure(ImmutableArray<string> components, ImmutableArray<Gate> gates) =>
        (Components, Gates) = (components, gates);

    /// <summary>The components that the top gate refers to, directly or not. Identical ones are already merged.</summary>
    public ImmutableArray<string> Components { get; }

    /// <summary>At least one gate. No gate is constant, and the top reaches every one.</summary>
    internal ImmutableArray<Gate> Gates { get; }

    internal int Top => Components.Length + Gates.Length - 1;

    /// <summary>Whether the system fails when just the given components do.</summary>
    internal bool Fails(ReadOnlySpan<bool> failedComponents)
    {
        var failed = new bool[Top + 1];
        failedComponents.CopyTo(failed);
        foreach (var (index, gate) in Gates.Index())
        {
            var failedInputs = 0;
            foreach (var input in gate.Inputs)
            {
                failedInputs += failed[input] ? 1 : 0;
            }

            failed[Components.Length + index] = failedInputs >= gate.Threshold;
        }

        return failed[Top];
    }
}

/// <summary>
/// Fails when at least <paramref name="Threshold"/> of its inputs fail: 1 is OR, and all of them is AND.
/// An input that is listed twice counts twice, as when two channels of a vote are identical.
/// </summary>
internal sealed record Gate(int Threshold, ImmutableArray<int> Inputs);
