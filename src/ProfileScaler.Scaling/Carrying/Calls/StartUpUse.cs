using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>Knows what use is that of start-up, from how many demands each of the field's processes served.</summary>
internal sealed class StartUpUse(Profile fieldProfile, RecordedProgram tested)
{
    /// <summary>The use of code that runs once in each process.</summary>
    public Use OncePerProcess { get; } =
        Use.EachDemand.WithRate(fieldProfile.Processes / (double)Math.Max(1, fieldProfile.Demands));

    /// <summary>
    /// The use of something that code outside runs after it is made. What is made at start-up, as the handler of a
    /// route is, may serve every demand.
    /// </summary>
    /// <param name="made">The use of the code that makes it.</param>
    /// <param name="runs">How often it is taken to run for each time that it is made.</param>
    /// <param name="routine">Its method in the tested build.</param>
    public Use Afterwards(Use made, double runs, Routine routine)
    {
        var isStartUp = made.Runs && OncePerProcess.Rate < 1 && Use.Excess(made.Share, OncePerProcess.Share) == 0;
        var use = made.Times(runs);
        var inTest = tested.CallsOf(routine);
        var perDemand = inTest.Runs ? inTest.Rate / inTest.Share : 1;
        return isStartUp ? Use.EachDemand.WithRate(Math.Max(perDemand, use.Rate)) : use;
    }
}
