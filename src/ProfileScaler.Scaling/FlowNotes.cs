using ProfileScaler.Flow;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling;

/// <summary>Words the assumptions and warnings that go with any result that rests on a program's flow graph.</summary>
internal static class FlowNotes
{
    /// <summary>What the result takes for granted, or on the user's word.</summary>
    public static IEnumerable<string> Assumptions(ProgramModel program)
    {
        var bounds = program.Book.Bounds;
        var assumedCount = bounds.Count(bound => bound.Origin == BoundOrigin.Assumed);
        if (assumedCount > 0)
        {
            var trips = FormattableString.Invariant($"{program.Book.AssumedLoopBound:N0}");
            var loops = Wording.Count(assumedCount, "loop");
            yield return $"It is assumed that no loop of unknown bound makes more than {trips} trips ({loops}).";
        }

        var meansCount = bounds.Count(bound => bound.Origin is BoundOrigin.Observed or BoundOrigin.Unknown);
        if (program.Book.AssumesMeans && meansCount > 0)
        {
            yield return "It is assumed that no use repeats code more often than the tests did on average, where no "
                + $"limit is known ({Wording.Count(meansCount, "place")}).";
        }

        var statedCount = bounds.Count(bound => bound.Origin is BoundOrigin.File or BoundOrigin.Comment);
        if (statedCount > 0)
        {
            var limits = Wording.Count(statedCount, "limit");
            var verb = statedCount == 1 ? "is" : "are";
            yield return $"{limits} from the limits file or source comments {verb} taken as stated.";
        }

        yield return "Set-up code runs once in a process, and a process serves as many demands as it did under test.";
        yield return "No private or internal method is called by reflection, by unsafe code or by a patch at run time.";
        yield return "Only the runtime starts the entry point, and an awaiter resumes an async method once.";
        yield return program.HasHost
            ? "The program that uses this code calls only what is public or is handed to it."
            : "No other program uses this code.";
    }

    /// <summary>The limits that the user stated or assumed, each with a note of where it came from.</summary>
    public static IEnumerable<LimitEntry> StatedLimits(ProgramModel program)
    {
        foreach (var bound in program.Book.Bounds.Where(bound => bound.Value is not null))
        {
            yield return new LimitEntry(bound.Kind, bound.Key, bound.Value) { Note = Describe(bound.Origin) };
        }
    }

    /// <summary>What weakens the result.</summary>
    public static IEnumerable<string> Warnings(SegmentTable test, ProgramModel program)
    {
        if (!program.KnowsDemands)
        {
            yield return $"{test.Name} has no demand method or entry point, "
                + "so any method might be called any number of times. Instrument with --demand.";
        }

        var unusedKeys = program.Book.Unused.Select(key => $"'{key}'").ToList();
        if (unusedKeys.Count > 0)
        {
            yield return $"These limits match no code that needs them, and are not used: {Wording.List(unusedKeys)}.";
        }

        if (test.Recording!.Assemblies.Any(build => !build.Map.HasCallFacts))
        {
            yield return $"{test.Name} was instrumented by an earlier release, which did not record who can call a "
                + "method or where code throws. The worst is assumed. Instrument and record again.";
        }

        var buildsPerAssembly = test.Recording.Assemblies.CountBy(build => build.Map.Name);
        if (buildsPerAssembly.Any(builds => builds.Value > 1))
        {
            yield return $"{test.Name} holds several builds of one assembly. "
                + "A call is taken to reach any version of its method.";
        }

        foreach (var doubt in test.Doubts)
        {
            yield return doubt;
        }
    }

    private static string Describe(BoundOrigin origin) =>
        origin switch
        {
            BoundOrigin.File => "the limits file",
            BoundOrigin.Comment => "a source comment",
            BoundOrigin.Observed => "--assume-means",
            _ => "--assume-loops",
        };
}
