using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// A loop's "stretch" is how many times as many trips it makes in the field as in the tests. New code is taken to be
/// stretched as much as any loop near it.
/// </summary>
internal sealed class Stretches(BuildPair builds)
{
    private double? inProgram;

    /// <summary>The greatest stretch that has been asked for, or 1.</summary>
    public double GreatestUsed { get; private set; } = 1;

    /// <summary>The greatest stretch in each type that has a loop which ran in both profiles.</summary>
    private Dictionary<string, double> ByType =>
        field ??= builds
            .Tested.Routines.SelectMany(StretchesIn, (routine, stretch) => (Type: OuterTypeOf(routine), stretch))
            .GroupBy(each => each.Type, each => each.stretch)
            .ToDictionary(type => type.Key, type => type.Append(1).Max());

    private double InProgram => inProgram ??= ByType.Values.Append(1).Max();

    /// <summary>
    /// The greatest stretch in a method's type or, if no loop there shows one, in the program. At least 1.
    /// </summary>
    public double TakeNear(Routine routine)
    {
        var stretch = ByType.GetValueOrDefault(OuterTypeOf(routine), InProgram);
        GreatestUsed = Math.Max(GreatestUsed, stretch);
        return stretch;
    }

    private static string OuterTypeOf(Routine routine) => routine.TypeName.Split('/')[0];

    private static bool JumpsBack(Routine routine) =>
        routine.Map.Segments.Index().Any(each => each.Item.Edges.Any(edge => edge.Target <= each.Index));

    /// <summary>The stretch of each of a method's loops that ran in both profiles.</summary>
    private IEnumerable<double> StretchesIn(Routine routine)
    {
        if (!routine.HasRun || !JumpsBack(routine))
        {
            yield break;
        }

        var inTest = new MeasuredSteps(builds.Diff.GraphOf(routine), builds.Tested);
        foreach (var counterpart in builds.Diff.CounterpartsOf(routine))
        {
            var inField = new MeasuredSteps(builds.Diff.GraphOf(counterpart.Earlier), builds.Field);
            foreach (var (loop, oldLoop) in LoopPairs(inTest.Graph, inField.Graph, counterpart))
            {
                var (testTrips, fieldTrips) = (inTest.Trips(loop), inField.Trips(oldLoop));
                if (testTrips > 0 && fieldTrips > 0)
                {
                    yield return fieldTrips / testTrips;
                }
            }
        }
    }

    private IEnumerable<(Loop Loop, Loop OldLoop)> LoopPairs(StepGraph graph, StepGraph old, Counterpart counterpart)
    {
        if (counterpart.Diff is null)
        {
            return graph.Flow.Loops.Zip(old.Flow.Loops);
        }

        var precedent = new Precedent(counterpart.Diff, builds.Field);
        return graph.Flow.Loops.SelectMany(precedent.LoopsBehind, (loop, oldLoop) => (loop, oldLoop));
    }
}
