using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

internal static class EventOrder
{
    /// <summary>The events under the roots, each after its inputs. It keeps its own stack, since gates may chain to any depth.</summary>
    /// <exception cref="BadInputException">Gates form a cycle.</exception>
    public static List<FaultEvent> InputsFirst(params IEnumerable<FaultEvent> roots)
    {
        List<FaultEvent> order = [];
        Dictionary<FaultEvent, bool> isFinished = [];
        Stack<(FaultEvent Event, int NextInput)> path = [];
        foreach (var root in roots.Where(root => isFinished.TryAdd(root, false)))
        {
            path.Push((root, 0));
            while (path.TryPop(out var step))
            {
                if (step.NextInput == step.Event.Inputs.Count)
                {
                    isFinished[step.Event] = true;
                    order.Add(step.Event);
                    continue;
                }

                path.Push((step.Event, step.NextInput + 1));
                var input = step.Event.Inputs[step.NextInput];
                if (isFinished.TryAdd(input, false))
                {
                    path.Push((input, 0));
                }
                else if (!isFinished[input])
                {
                    var cycle = path.Select(entry => entry.Event).Reverse().SkipWhile(entry => entry != input);
                    var names = cycle
                        .Select(entry => entry.GateName)
                        .OfType<string>()
                        .Select(name => Messages.Quote(name));
                    throw step.Event.Error(
                        $"there is a cycle of gates through {Wording.List(names)}. Remove one of its references."
                    );
                }
            }
        }

        return order;
    }
}
