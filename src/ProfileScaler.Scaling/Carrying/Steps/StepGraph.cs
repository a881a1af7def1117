using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Steps;

/// <summary>
/// A method's flow from statement to statement. Two builds cut a method into different segments, but the same source
/// gives them the same steps, so this is the level at which they are compared.
/// </summary>
internal sealed class StepGraph
{
    private readonly ILookup<int, Step> stepsBySegment;

    /// <summary>For each step, those that can follow it when nothing throws.</summary>
    private readonly List<List<Step>> next;

    /// <summary>The steps that only an exception leads to.</summary>
    private readonly HashSet<Step> handlers;

    /// <summary>
    /// The first steps of <c>finally</c> blocks, which an exception leads to as well as another step.
    /// </summary>
    private readonly HashSet<Step> cleanUps;

    public StepGraph(Routine routine)
    {
        Routine = routine;
        Steps = new StepFinder(routine.Map).Find();
        Exit = Steps[^1];
        stepsBySegment = Steps.SkipLast(1).ToLookup(step => step.Segment);

        next = Steps.ConvertAll(FindNext);
        var thrownTo = Steps.ConvertAll(FindThrownTo);
        handlers = [.. thrownTo.SelectMany(steps => steps).Except(next.SelectMany(steps => steps))];
        cleanUps = [.. thrownTo.SelectMany(steps => steps).Where(step => IsInFinally(step.Segment)).Except(handlers)];
        Flow = FlowOf(thrownTo);
        while (Steps.Count < Flow.Successors.Count)
        {
            Steps.Add(new Step(Steps.Count, StepKind.AddedHeader, Routine.EntrySegment));
        }
    }

    public Routine Routine { get; }

    /// <summary>The steps, by their numbers.</summary>
    public List<Step> Steps { get; }

    public Step Entry => Steps[FlowGraph.Entry];

    public Step Exit { get; }

    /// <summary>The loops and dominators of the steps.</summary>
    public FlowGraph Flow { get; }

    /// <summary>The statements and switches, in the order of the source.</summary>
    public List<Step> InSourceOrder =>
        field ??= [
            .. Steps
                .Where(step => step.Kind is StepKind.Statement or StepKind.Switch)
                .OrderBy(step => (step.Span.Line, step.Span.Column, step.Kind == StepKind.Statement)),
        ];

    private ImmutableArray<Segment> Segments => Routine.Map.Segments;

    /// <summary>The steps that start in a segment.</summary>
    public IEnumerable<Step> StartingIn(int segment) => stepsBySegment[segment];

    public bool IsHandler(Step step) => handlers.Contains(step);

    public bool IsEnteredByException(Step step) => IsHandler(step) || cleanUps.Contains(step);

    /// <summary>The steps that can follow one when nothing throws.</summary>
    public List<Step> After(Step step)
    {
        bool IsOnlyThrownTo(Step other) =>
            IsHandler(other)
            || (cleanUps.Contains(other) && step.Node < next.Count && !next[step.Node].Contains(other));

        return [.. Flow.Successors[step.Node].Select(node => Steps[node]).Where(other => !IsOnlyThrownTo(other))];
    }

    /// <summary>The steps that lead to one, other than by starting another trip of a loop.</summary>
    public IEnumerable<Step> Before(Step step) => Flow.ForwardPredecessors[step.Node].Select(node => Steps[node]);

    /// <summary>
    /// The label of the outcome that leads from a step to a next one. Null if the source does not show it.
    /// </summary>
    public string? LabelOf(Step step, Step nextStep)
    {
        var label = step.ArmHolding(nextStep);
        if (label is not null || step.Condition?.Otherwise != "false")
        {
            return label ?? step.Condition?.Otherwise;
        }

        // An arm that is empty, or that only jumps, may hold no step. Its outcome is then known from the other one.
        var otherLabels = After(step).Select(step.ArmHolding).OfType<string>().Distinct().ToList();
        return otherLabels switch
        {
            ["true"] => "false",
            ["false"] => "true",
            _ => null,
        };
    }

    /// <summary>The loop whose trips start at a step, if any.</summary>
    public Loop? LoopHeadedBy(Step step) => Flow.IsLoopHeader(step.Node) ? Flow.LoopOf(step.Node) : null;

    /// <summary>
    /// Steps that run at least as often as one is reached: its dominators, up to the first that is in no other loop
    /// than those around the step. A loop's header is reached from outside its loop.
    /// </summary>
    public IEnumerable<Step> Ceilings(Step step)
    {
        var level = LoopHeadedBy(step) is Loop own ? own.Parent : Flow.LoopOf(step.Node);
        for (var node = Flow.Dominator[step.Node]; node != Dominators.None; node = Flow.Dominator[node])
        {
            yield return Steps[node];
            if (Flow.LoopOf(node) == level)
            {
                yield break;
            }
        }
    }

    /// <summary>Follows a step through the segments in which no other starts, and notes whether it decides.</summary>
    private List<Step> FindNext(Step step)
    {
        if (step == Exit)
        {
            return [];
        }

        var laterInSegment = stepsBySegment[step.Segment].FirstOrDefault(other => other.Node > step.Node);
        if (laterInSegment is not null)
        {
            return [laterInSegment];
        }

        var passed = SegmentsUntilNextSteps([step.Segment]);
        var found = FirstStepsOf(passed.SelectMany(Routine.Graph.Branches));
        var canEnd = passed.Exists(segment => Segments[segment].Edges.All(edge => edge.Kind == EdgeKind.Exception));
        if (canEnd)
        {
            found.Add(Exit);
        }

        step.Decides = found.Count > 1 && passed.Exists(IsUsersBranch);
        return found;
    }

    private List<Step> FindThrownTo(Step step)
    {
        var edges = step == Exit ? [] : Segments[step.Segment].Edges;
        var entered = edges.Where(edge => edge.Kind == EdgeKind.Exception).Select(edge => edge.Target).ToList();
        var passed = SegmentsUntilNextSteps(entered.Where(segment => !stepsBySegment.Contains(segment)));
        return FirstStepsOf(entered.Concat(passed.SelectMany(Routine.Graph.Branches)));
    }

    private List<int> SegmentsUntilNextSteps(IEnumerable<int> starts) =>
        GraphSearch.Reachable(starts, segment =>
            Routine.Graph.Branches(segment).Where(target => !stepsBySegment.Contains(target))
        );

    private List<Step> FirstStepsOf(IEnumerable<int> segments) =>
        [.. segments.Distinct().Where(stepsBySegment.Contains).Select(segment => stepsBySegment[segment].First())];

    /// <summary>The <c>finally</c> of a <c>using</c> or <c>foreach</c> has many ways out, and chooses none.</summary>
    private bool IsUsersBranch(int index)
    {
        var segment = Segments[index];
        var isAdded = segment.Branch == BranchKind.Added || (IsInFinally(index) && segment.Length == 0);
        return !isAdded && Routine.Graph.Branches(index).Count() > 1;
    }

    private bool IsInFinally(int segment) =>
        Routine.Map.Handlers.Any(handler => handler.Kind == HandlerKind.Finally && handler.Holds(segment));

    /// <summary>A flow graph is made from a method, so each step is dressed as a segment.</summary>
    private FlowGraph FlowOf(List<List<Step>> thrownTo)
    {
        var asSegments = new List<Segment>();
        foreach (var step in Steps)
        {
            var normal = next[step.Node].Select(target => new Edge(target.Node));
            var thrown = thrownTo[step.Node]
                .Where(IsEnteredByException)
                .Select(target => new Edge(target.Node, EdgeKind.Exception));
            asSegments.Add(new Segment { Edges = [.. normal, .. thrown] });
        }

        return new FlowGraph(Routine.Map with { Segments = [.. asSegments] });
    }
}
