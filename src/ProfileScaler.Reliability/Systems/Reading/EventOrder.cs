using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Sorts a model's events so that each comes after its inputs, and refuses gates that form a cycle. It walks depth
/// first with a stack of its own, since gates may chain to any depth.
/// </summary>
internal sealed class EventOrder
{
    private readonly List<FaultEvent> order = [];

    /// <summary>Every event that has been reached. One that is not finished is on the path.</summary>
    private readonly Dictionary<FaultEvent, bool> isFinished = [];

    /// <summary>The events from a root down to the present one, each with the index of its next input.</summary>
    private readonly Stack<(FaultEvent Event, int NextInput)> path = [];

    /// <summary>The roots and all events under them, each once, and each after its inputs.</summary>
    /// <exception cref="BadInputException">Gates form a cycle.</exception>
    public static List<FaultEvent> InputsFirst(params IEnumerable<FaultEvent> roots)
    {
        var walk = new EventOrder();
        foreach (var root in roots)
        {
            if (!walk.isFinished.ContainsKey(root))
            {
                walk.WalkFrom(root);
            }
        }

        return walk.order;
    }

    /// <summary>Checks that no event under the roots is an input of itself, however indirectly.</summary>
    /// <exception cref="BadInputException">Gates form a cycle.</exception>
    public static void RequireNoCycle(IEnumerable<FaultEvent> roots) => InputsFirst(roots);

    private void WalkFrom(FaultEvent root)
    {
        Enter(root);
        while (path.Count > 0)
        {
            var (current, nextInput) = path.Pop();
            if (nextInput == current.Inputs.Count)
            {
                isFinished[current] = true;
                order.Add(current);
                continue;
            }

            path.Push((current, nextInput + 1));
            var input = current.Inputs[nextInput];
            if (!isFinished.TryGetValue(input, out var isInputFinished))
            {
                Enter(input);
            }
            else if (!isInputFinished)
            {
                throw CycleError(current, input);
            }
        }
    }

    private void Enter(FaultEvent reached)
    {
        isFinished.Add(reached, false);
        path.Push((reached, NextInput: 0));
    }

    /// <summary>The error for an event whose input is already on the path that led to it.</summary>
    private BadInputException CycleError(FaultEvent current, FaultEvent input)
    {
        var fromRoot = path.Select(step => step.Event).Reverse();
        var cycle = fromRoot.SkipWhile(onPath => onPath != input);
        var gateNames = cycle.Select(onCycle => onCycle.GateName).OfType<string>();
        var listed = Wording.List(gateNames.Select(name => Messages.Quote(name)));
        return current.Error($"there is a cycle of gates through {listed}. Remove one of its references.");
    }
}
