using ProfileScaler.Flow;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling;

/// <summary>What every result that rests on the flow graph must say of itself.</summary>
internal static class FlowNotes
{
    public static IEnumerable<string> Assumptions(ProgramModel program)
    {
        var bounds = program.Book.Bounds;
        if (bounds.Count(bound => bound.Origin == BoundOrigin.Assumed) is > 0 and var assumed)
        {
            yield return FormattableString.Invariant(
                $"It is assumed that no loop of unknown bound makes more than {program.Book.AssumedLoopBound:N0} trips ({Wording.Count(assumed, "loop")})."
            );
        }

        if (bounds.Count(bound => bound.Origin is BoundOrigin.File or BoundOrigin.Comment) is > 0 and var stated)
        {
            yield return $"{Wording.Count(stated, "limit")} from the limits file or source comments {(stated == 1 ? "is" : "are")} taken as stated.";
        }

        yield return "Set-up code runs once in as many demands as the test had, and code outside calls only what it was given or was seen to call.";
    }

    public static IEnumerable<LimitEntry> StatedLimits(ProgramModel program) =>
        program
            .Book.Bounds.Where(bound => bound.Value is not null)
            .Select(bound => new LimitEntry(bound.Kind, bound.Key, bound.Value)
            {
                Note = bound.Origin switch
                {
                    BoundOrigin.File => "the limits file",
                    BoundOrigin.Comment => "a source comment",
                    _ => "--assume-loops",
                },
            });

    public static IEnumerable<string> Warnings(SegmentTable test, ProgramModel program)
    {
        if (!program.KnowsDemands)
        {
            yield return $"{test.Name} has no demand method or entry point, so any method might be called any number of times. Instrument with --demand.";
        }

        if (program.Book.Unused.ToList() is { Count: > 0 } unused)
        {
            yield return $"These limits match no code that needs them, and are not used: {Wording.List(unused.Select(key => $"'{key}'"))}.";
        }

        if (test.Recording!.Assemblies.CountBy(assembly => assembly.Map.Name).Any(builds => builds.Value > 1))
        {
            yield return $"{test.Name} holds several builds of one assembly. A call is taken to reach any version of its method.";
        }

        foreach (var doubt in test.Doubts)
        {
            yield return doubt;
        }
    }
}
