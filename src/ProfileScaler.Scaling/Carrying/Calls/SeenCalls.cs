using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>
/// Finds the calls that the upcoming build's own code adds to a method. A method that the field could call gains only
/// the calls that are new. Any other gets every call that can reach it.
/// </summary>
internal sealed class SeenCalls(UpcomingCallGraph graph, LoopTrips trips, StartUpUse startUp)
{
    public Use AddedTo(UpcomingMethod method)
    {
        var calls = Use.Sum(graph.LeadingTo(method).Select(callees => From(callees, method)));

        // Code that was moved into a new method brings its use with it, which these calls include.
        return method.WasInField ? calls : calls.WithRate(calls.ExcessOver(method.MeasuredCalls));
    }

    /// <summary>Whether the field made no object of a method's type, and the upcoming build does.</summary>
    public bool IsNewlyMade(UpcomingMethod method)
    {
        var constructors = graph.ConstructorsFor(method);
        var wasMade = constructors.Exists(each => each.MeasuredCalls.Runs);
        return !wasMade && constructors.Exists(each => each.AddedCalls.Runs);
    }

    /// <summary>
    /// Whether there can be an object of a method's type. A struct or an interface needs no constructor.
    /// </summary>
    public bool MayHaveObjects(UpcomingMethod method)
    {
        var constructors = graph.ConstructorsFor(method);
        return constructors.Count == 0 || constructors.Exists(each => each.AllCalls.Runs);
    }

    private static Use All(Callees callees) => callees.Carried.Plus(callees.Induced);

    private static Use Added(Callees callees) => callees.Novel.Plus(callees.Induced);

    private Use From(Callees callees, UpcomingMethod method) =>
        callees.Kind switch
        {
            CallKind.Virtual or CallKind.InvokeDelegate => ByDispatch(callees, method),
            CallKind.CreateDelegate or CallKind.Enumerable => ByRepetition(callees, method),
            _ => method.WasInField ? Added(callees) : All(callees),
        };

    /// <summary>
    /// A call that can run any of several methods is a decision. One that the field made divides as it did, and one
    /// that is new may run any of them.
    /// </summary>
    private Use ByDispatch(Callees callees, UpcomingMethod method)
    {
        var undecided = MayTakeNewCalls(callees, method) ? callees.Novel.Plus(callees.Orphaned) : Use.None;
        if (method.MeasuredCalls.Runs)
        {
            var measuredRate = Math.Max(callees.OfMethods.Rate, callees.MeasuredRate);
            var inProportion = callees.Induced.Times(method.MeasuredCalls.Rate / measuredRate).Plus(undecided);
            var forMoreObjects = callees.IsOwn ? ForMoreObjects(callees, method) : Use.None;
            return forMoreObjects.Exceeds(inProportion) ? forMoreObjects : inProportion;
        }

        // For an old call of another library's method, the making of this type's objects is the better guide.
        if (callees.IsOwn && MayHaveObjects(method) && (!method.WasInField || IsNewlyMade(method)))
        {
            return All(callees);
        }

        var wasNeverMade = callees.MeasuredRate == 0 && MayTakeNewCalls(callees, method);
        return wasNeverMade ? undecided.Plus(callees.Induced) : undecided;
    }

    /// <summary>Whether a call that the field never made may run a method.</summary>
    private bool MayTakeNewCalls(Callees callees, UpcomingMethod method)
    {
        var isAtHand =
            callees.Kind == CallKind.InvokeDelegate
                ? graph.LeadingTo(method).Any(each => each.Kind == CallKind.CreateDelegate && All(each).Runs)
                : MayHaveObjects(method);

        // A call of ToString or Dispose fits a great many methods. If the tests made it, it runs one that they ran.
        var isRuledOutByTests =
            !callees.IsOwn && !method.Routine.HasRun && callees.InTest > 0 && !callees.HasUntestedNovelCall;
        return isAtHand && !isRuledOutByTests;
    }

    /// <summary>Where more objects of a type are made, its override may take calls from the others.</summary>
    private Use ForMoreObjects(Callees callees, UpcomingMethod method)
    {
        var constructors = graph.ConstructorsFor(method);
        var made = constructors.Sum(each => each.MeasuredCalls.Rate);
        var added = constructors.Sum(each => each.AddedCalls.Rate);
        if (made == 0 || added == 0)
        {
            return Use.None;
        }

        var ofOthers = Use.Excess(callees.OfMethods.Rate, method.MeasuredCalls.Rate);
        var available = Math.Min(All(callees).Rate, ofOthers + Added(callees).Rate);
        return All(callees).WithRate(Math.Min(available, method.MeasuredCalls.Rate * added / made));
    }

    /// <summary>A delegate or a sequence can be run any number of times, once it is made.</summary>
    private Use ByRepetition(Callees callees, UpcomingMethod method)
    {
        if (method.WasInField && callees.MeasuredRate > 0)
        {
            return Added(callees).Times(method.MeasuredCalls.Rate / callees.MeasuredRate);
        }

        var made = method.WasInField ? Added(callees) : All(callees);
        var runsInTest = method.Routine.Entries / (double)Math.Max(1, callees.InTest);
        var runsOnce = callees.Kind == CallKind.Enumerable && runsInTest <= 1;
        var runs = runsOnce || !made.Runs ? 1 : trips.Stretched(Math.Max(1, runsInTest), method.Routine);
        return startUp.Afterwards(made, runs, method.Routine);
    }
}
