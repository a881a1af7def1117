using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// Turns the use of a method's steps into that of its segments. A segment in which no step starts is a later part of a
/// statement, such as an arm of <c>a ? b : c</c>, or else plumbing.
/// </summary>
internal sealed class CarriedSegments
{
    private static readonly Carried NotInField = new(Use.None, UseOrigin.Bounded);

    private readonly StepGraph graph;
    private readonly Precedent? precedent;
    private readonly CarriedSteps steps;
    private readonly Carried?[] carried;

    /// <summary>For each segment that holds a part of a statement, the first such statement.</summary>
    private readonly Dictionary<int, Step> ownerOf;

    private readonly ILookup<int, int> sourcesOf;

    /// <param name="graph">The upcoming method.</param>
    /// <param name="precedent">What the field measured. With none, the result is for one call in each demand.</param>
    /// <param name="trips">What is assumed of a loop that the field did not measure.</param>
    public CarriedSegments(StepGraph graph, Precedent? precedent, LoopTrips trips)
    {
        this.graph = graph;
        this.precedent = precedent;
        steps = new CarriedSteps(graph, precedent, trips);
        carried = new Carried?[Segments.Length];

        var owners = graph.Steps.SelectMany(step => step.Parts, (step, part) => (part.Segment, Step: step));
        ownerOf = owners.DistinctBy(owner => owner.Segment).ToDictionary();
        var edges = Segments.Index().SelectMany(each => each.Item.Edges, (each, edge) => (edge.Target, each.Index));
        sourcesOf = edges.Distinct().ToLookup(edge => edge.Target, edge => edge.Index);
    }

    private ImmutableArray<Segment> Segments => graph.Routine.Map.Segments;

    public Carried[] Find()
    {
        var busiest = Busiest();
        for (var index = 0; index < Segments.Length; index++)
        {
            if (graph.StartingIn(index).Any())
            {
                carried[index] = OfSteps([.. graph.StartingIn(index)]);
            }
            else if (ownerOf.TryGetValue(index, out var owner))
            {
                carried[index] = OfPart(owner, index);
            }
            else
            {
                var use = graph.InSourceOrder.Count == 0 ? busiest : Inflow(index, busiest);
                carried[index] = new Carried(use, UseOrigin.Bounded);
            }
        }

        return [.. carried.OfType<Carried>()];
    }

    private static Use Wider(Use first, Use second) =>
        new(
            Math.Max(first.Rate, second.Rate),
            Math.Max(first.Share, second.Share),
            first.Demands.Union(second.Demands)
        );

    private bool IsDebugOnly(Step step) => precedent?.Diff.IsDebugOnly(step) == true;

    /// <summary>The steps of one segment run equally often, so the tightest of their bounds holds for all.</summary>
    private Carried OfSteps(List<Step> inSegment)
    {
        var ofSteps = inSegment.Where(step => !IsDebugOnly(step)).Select(steps.Of).ToList();
        if (ofSteps.Count == 0)
        {
            return NotInField;
        }

        var use = ofSteps.Select(each => each.Use).Aggregate((least, each) => least.AtMost(each));
        var leastCertain = ofSteps.Max(each => each.Origin);

        // A new statement beside one whose use is known is entered by the very same demands.
        var hasKnownStep = ofSteps.Exists(each => each.Origin != UseOrigin.Bounded && !each.Use.Exceeds(use));
        return new Carried(use, leastCertain == UseOrigin.Bounded && hasKnownStep ? UseOrigin.Replaced : leastCertain);
    }

    /// <summary>
    /// The use of a later part of a statement. What the field measured of it grows as its statement does.
    /// </summary>
    private Carried OfPart(Step step, int segment)
    {
        if (IsDebugOnly(step))
        {
            return NotInField;
        }

        var statement = steps.Of(step);
        var candidates = MeasuredCandidates(step, segment);
        if (candidates.Count == 0)
        {
            return new Carried(Inflow(segment, statement.Use), UseOrigin.Bounded);
        }

        var measured = candidates.Aggregate(Wider);
        var statementBefore = precedent!.Measured.Of(precedent.Diff.OldOf(step)!);
        var addedRate = statement.Use.ExcessOver(statementBefore) * measured.Rate / statementBefore.Rate;
        var isUnchanged = precedent.Diff.IsSame(step) && addedRate == 0;
        return new Carried(
            measured.RaisedBy(addedRate, statement.Use),
            isUnchanged ? UseOrigin.Measured : statement.Origin
        );
    }

    /// <summary>The use of each earlier part that a part can be. There are none if its statement never ran.</summary>
    private List<Use> MeasuredCandidates(Step step, int segment)
    {
        if (precedent?.Diff.OldOf(step) is not Step old || !precedent.Measured.Of(old).Runs)
        {
            return [];
        }

        var part = step.Parts.First(each => each.Segment == segment);
        var oldParts = new PartPairs(precedent.Diff, step, old).CounterpartsOf(part);
        return oldParts.ConvertAll(oldPart => precedent.Measured.OfSegment(oldPart.Segment));
    }

    /// <summary>The most that can reach a segment from those that lead to it.</summary>
    private Use Inflow(int segment, Use ceiling)
    {
        var inflow = Use.None;
        foreach (var source in sourcesOf[segment])
        {
            // A source that comes later in the IL has no use yet, and is taken to have the most that it can.
            var use = carried[source]?.Use ?? ceiling;
            var others = graph.Routine.Graph.Branches(source).Where(other => other != segment);
            inflow = inflow.Plus(use.WithRate(Use.Excess(use.Rate, others.Sum(LeastRateOfSoleWayTo))));
        }

        return inflow.AtMost(ceiling);
    }

    /// <summary>
    /// What a branch surely sent to a later part of its statement, if only it leads there. Otherwise 0.
    /// </summary>
    private double LeastRateOfSoleWayTo(int segment)
    {
        var isLaterPart = ownerOf.ContainsKey(segment) && !graph.StartingIn(segment).Any();
        var candidates =
            isLaterPart && sourcesOf[segment].Count() == 1 ? MeasuredCandidates(ownerOf[segment], segment) : [];

        // A part that only jumps looks like any other that does, so its candidates may all be wrong.
        var doesWork = Segments[segment].Statements.Any(part => part.Shape != Statement.ShapeOfJump);
        return doesWork && candidates.Count > 0 ? candidates.Min(use => use.Rate) : 0;
    }

    /// <summary>The most that any of the method's segments is taken to run.</summary>
    private Use Busiest()
    {
        var entry = steps.Of(graph.Entry).Use;
        if (graph.InSourceOrder.Count > 0)
        {
            return graph.Steps.Select(step => steps.Of(step).Use).Aggregate(entry, Wider);
        }

        // Without a PDB there are no statements to compare, so any segment may be one of the busiest that was seen.
        var inTest = graph.Routine.Counts;
        var perCallInTest = inTest.Max() / (double)Math.Max(1, inTest[0]);
        var oldSegments = Enumerable.Range(0, precedent?.Diff.Earlier.Routine.Counts.Length ?? 0);
        var inField = oldSegments.Select(segment => precedent!.Measured.OfSegment(segment));
        return inField.Aggregate(entry.Times(Math.Max(1, perCallInTest)), Wider);
    }
}
