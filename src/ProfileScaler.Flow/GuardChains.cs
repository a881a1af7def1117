using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>Says in the source's words what must hold for a segment to run.</summary>
internal sealed class GuardChains
{
    private const int MostCallers = 6;
    private const int MostConditions = 24;

    private readonly List<Routine> routines;
    private readonly int[] firstRows;
    private readonly ILookup<Routine, (Routine Caller, int Segment)> callSites;
    private readonly Dictionary<Routine, ImmutableStack<string>[]> guards = [];

    public GuardChains(ProgramModel program)
    {
        routines = program.Routines;
        firstRows = [.. routines.Select(routine => routine.FirstRow)];
        callSites = program
            .Reached.SelectMany(caller =>
                caller.Calls.SelectMany(
                    call => CallLinker.MethodsOf(call.Target),
                    (call, callee) => (callee, Site: (caller, call.Segment))
                )
            )
            .Where(entry => entry.callee != entry.Site.caller)
            .ToLookup(entry => entry.callee, entry => entry.Site);
    }

    /// <summary>The conditions that lead to a row, outermost first. It follows a method's caller if there is only one, or if the method never ran.</summary>
    public ImmutableArray<string> To(int row)
    {
        var found = Array.BinarySearch(firstRows, row);
        var routine = routines[found >= 0 ? found : ~found - 1];
        var segment = row - routine.FirstRow;
        var nearestFirst = new List<string>();
        for (var seen = new HashSet<Routine>(); seen.Add(routine) && seen.Count <= MostCallers; )
        {
            nearestFirst.AddRange(Within(routine)[segment].Take(MostConditions));
            if (callSites[routine].Count() is var sites && (sites == 0 || (sites > 1 && routine.Counts[0] > 0)))
            {
                break;
            }

            (routine, segment) = callSites[routine]
                .MaxBy(site => (site.Caller.Counts[site.Segment], site.Caller.Counts[0]));
        }

        return [.. nearestFirst.Take(MostConditions).Reverse()];
    }

    private ImmutableStack<string>[] Within(Routine routine)
    {
        if (guards.TryGetValue(routine, out var known))
        {
            return known;
        }

        var own = routine
            .Decisions.SelectMany(
                decision =>
                    decision.Outcomes.Where(outcome => outcome.IsOnlyWayIn && !LeavesLoop(routine, decision, outcome)),
                (decision, outcome) => (outcome.Target, Text: Words(routine, decision, outcome))
            )
            .Concat(Handlers(routine).Select(handler => (Target: handler, Text: "an exception is thrown")))
            .DistinctBy(guard => guard.Target)
            .ToDictionary();
        var chains = Enumerable.Repeat(ImmutableStack<string>.Empty, routine.Graph.Successors.Count).ToArray();
        foreach (var node in routine.Graph.Order.Skip(1))
        {
            var outer = chains[routine.Graph.Dominator[node]];
            chains[node] = own.TryGetValue(node, out var text) ? outer.Push(text) : outer;
        }

        return guards[routine] = chains;
    }

    // That a loop comes to its end is no condition that a test has to bring about.
    private static bool LeavesLoop(Routine routine, Decision decision, Outcome outcome) =>
        routine.Graph.LoopOf(decision.Head) is { } loop
        && loop.Header == decision.Head
        && loop.Test.Count > 0
        && !routine.Graph.Contains(loop, outcome.Target);

    private static IEnumerable<int> Handlers(Routine routine) =>
        routine
            .Map.Segments.SelectMany(segment => segment.Edges)
            .GroupBy(edge => edge.Target)
            .Where(ways => ways.All(edge => edge.Kind == EdgeKind.Exception))
            .Select(ways => ways.Key);

    private static string Words(Routine routine, Decision decision, Outcome outcome) =>
        (decision.Condition, outcome.Label) switch
        {
            ({ } text, "next") => $"there is a next {text}",
            ({ } text, "true" or "false") => $"{text} is {outcome.Label}",
            ({ } text, _) => $"{text} goes to {outcome.Label}",
            _ => routine.Map.Segments[decision.Head].Statements.LastOrDefault(statement => statement.IsCode)
                is { } statement
                ? $"line {statement.Span.Line} goes to {outcome.Label}"
                : $"the branch at IL offset {routine.Map.Segments[decision.Head].Offset} goes to {outcome.Label}",
        };
}
