using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// Gives each step of an upcoming method its use, from the entry on. A decision that is unchanged divides its use as it
/// did in the field. One that is new, changed or never reached may go any way, so each outcome gets all of its use.
/// </summary>
/// <remarks>
/// A step that was there before keeps its measured use, and gains whatever more can now reach it. A new step gets all
/// that can reach it. The method is the project's own.
/// </remarks>
internal sealed class CarriedSteps
{
    private readonly StepGraph graph;
    private readonly Precedent? precedent;
    private readonly LoopTrips trips;
    private readonly Carried[] carried;

    /// <param name="graph">The upcoming method.</param>
    /// <param name="precedent">What the field measured. With none, the result is for one call in each demand.</param>
    /// <param name="trips">What is assumed of a loop that the field did not measure.</param>
    public CarriedSteps(StepGraph graph, Precedent? precedent, LoopTrips trips)
    {
        this.graph = graph;
        this.precedent = precedent;
        this.trips = trips;

        // A step that no path reaches is not in the order below, and keeps this value.
        carried = [.. graph.Steps.Select(_ => new Carried(Use.None, UseOrigin.Bounded))];
        carried[graph.Entry.Node] = new Carried(precedent?.Entry() ?? Use.EachDemand, UseOrigin.Measured);
        foreach (var node in graph.Flow.Order.Where(node => node != graph.Entry.Node))
        {
            carried[node] = Carry(graph.Steps[node]);
        }
    }

    public Carried Of(Step step) => carried[step.Node];

    private Use UseOf(Step step) => carried[step.Node].Use;

    private Carried Carry(Step step)
    {
        var old = precedent?.Diff.OldOf(step);
        if (precedent is null || old is null)
        {
            return new Carried(IsDefensive(step) ? Use.None : Reaching(step), UseOrigin.Bounded);
        }

        var measured = precedent.Measured.Of(old);

        // An optimised build can lead some paths straight past a 'break' or a 'while (true)', which Debug counts for
        // all.
        var mayOnlyJump = old.Start?.Shape == Statement.ShapeOfJump && !old.Decides;
        if (precedent.Diff.Likeness.IsSameSource && !mayOnlyJump)
        {
            return new Carried(measured, UseOrigin.Measured);
        }

        var reaching = Reaching(step);

        // A 'catch' is reached by only a part of what enters its 'try'. One that is edited may catch any part.
        var catchesOthers = graph.IsHandler(step) && !precedent.Diff.CatchesAsBefore(step);
        var reachedBefore = catchesOthers ? measured : precedent.Reached(old);
        if (reaching.Exceeds(reachedBefore) && (measured.Runs || !IsDefensive(step)))
        {
            return new Carried(measured.RaisedBy(reaching.ExcessOver(reachedBefore), reaching), UseOrigin.Bounded);
        }

        if (precedent.Diff.IsSame(step))
        {
            return new Carried(measured, UseOrigin.Measured);
        }

        // A step that is reached less than the one it was paired with has not taken that one's place.
        return reachedBefore.Exceeds(reaching)
            ? new Carried(reaching, UseOrigin.Bounded)
            : new Carried(measured, UseOrigin.Replaced);
    }

    private bool IsDefensive(Step step) =>
        step.Start is not null && graph.Routine.CommentValue(step.Segment, MarkKind.Defensive) is not null;

    /// <summary>The most that can reach a step. Each trip of a loop reaches its header.</summary>
    private Use Reaching(Step step)
    {
        var arrivals = Flows.Into(step, graph, UseOf, Way);
        var loop = graph.LoopHeadedBy(step);
        return loop is null || !arrivals.Runs ? arrivals : arrivals.WithRate(RateOfTrips(loop, arrivals));
    }

    private double RateOfTrips(Loop loop, Use arrivals)
    {
        var measuredLoops = precedent?.LoopsBehind(loop).FindAll(each => precedent.Measured.Trips(each) > 0) ?? [];
        var unchanged = measuredLoops.Find(each => precedent!.EndsAsBefore(loop, each));
        if (unchanged is null)
        {
            var measuredTrips = measuredLoops.Select(each => precedent!.Measured.Trips(each));
            return arrivals.Rate * measuredTrips.Append(trips.Assumed(graph, loop)).Max();
        }

        var measured = precedent!.Measured;
        var header = measured.Graph.Steps[unchanged.Header];
        var moreArrivals = arrivals.ExcessOver(measured.Arrivals(header));
        return measured.Of(header).Rate + (moreArrivals * measured.Trips(unchanged));
    }

    /// <summary>The most that the way from one step to the next can be used.</summary>
    private Use Way(Step from, Step to)
    {
        var use = UseOf(from);
        if (precedent is null || !precedent.Diff.TakesAtMostAsBefore(from, to))
        {
            return use;
        }

        // A statement that used to throw may not do so once it is edited.
        var isEdited = from.Start is not null && !precedent.Diff.IsSame(from);
        var measured = precedent.Measured.Of(precedent.Diff.OldOf(from)!);
        if (!measured.Runs || (isEdited && graph.After(from).Count == 1))
        {
            return use;
        }

        var way = new Outcomes(precedent, from).UseOfWayTo(to);
        if (way is null)
        {
            return use;
        }

        var addedRate = use.ExcessOver(measured) * way.Rate / measured.Rate;
        return way.RaisedBy(addedRate, use).AtMost(use);
    }
}

/// <summary>The use that a piece of an upcoming build is given, and where that comes from.</summary>
internal sealed record Carried(Use Use, UseOrigin Origin);
