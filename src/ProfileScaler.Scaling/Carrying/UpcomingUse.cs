using ProfileScaler.Scaling.Carrying.Calls;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying;

/// <summary>The use of every segment of the upcoming build.</summary>
/// <remarks>
/// Real inputs make some loop longer than the tests' do, and not every new loop on the way to a segment at once. So the
/// use is found with and without the <see cref="Stretches"/>, and they may raise it by no more than the greatest does.
/// </remarks>
internal sealed class UpcomingUse
{
    private readonly double greatestStretch;
    private readonly Dictionary<UpcomingMethod, UpcomingMethod> unstretched;

    public UpcomingUse(BuildPair builds)
    {
        var stretches = new Stretches(builds);
        Methods = CarryOver(builds, new LoopTrips(builds.Tested, stretches));

        // A method works out its use for added calls only when it is first asked, and may take a stretch then.
        Methods.ForEach(method => method.Of(segment: 0));
        greatestStretch = stretches.GreatestUsed;
        var plain = greatestStretch > 1 ? CarryOver(builds, new LoopTrips(builds.Tested, stretches: null)) : Methods;
        unstretched = Methods.Zip(plain).ToDictionary();
    }

    /// <summary>The methods, in the order of the tested build's rows.</summary>
    public List<UpcomingMethod> Methods { get; }

    public Carried Of(UpcomingMethod method, int segment)
    {
        var carried = method.Of(segment);
        var stretchedOnce = unstretched[method].Of(segment).Use.Rate * greatestStretch;
        return carried with { Use = carried.Use.WithRate(Math.Min(carried.Use.Rate, stretchedOnce)) };
    }

    private static List<UpcomingMethod> CarryOver(BuildPair builds, LoopTrips trips)
    {
        var methods = builds.Tested.Routines.ConvertAll(each => new UpcomingMethod(
            each,
            builds.Diff,
            builds.Field,
            trips
        ));
        AddedCalls.Assign(methods, builds, trips);
        return methods;
    }
}
