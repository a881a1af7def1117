using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling.Carrying.Pairing;

namespace ProfileScaler.Scaling.Carrying;

/// <summary>The build that the field ran, the later one that was tested, and how their code corresponds.</summary>
internal sealed record BuildPair(RecordedProgram Field, RecordedProgram Tested, ProgramDiff Diff)
{
    /// <exception cref="BadInputException">
    /// A profile has no program map, or the two have no method in common.
    /// </exception>
    public static BuildPair Of(SegmentTable field, SegmentTable test)
    {
        RequireMaps(field);
        RequireMaps(test);
        var fieldProgram = new RecordedProgram(field);
        var tested = new RecordedProgram(OneBuildOfEach(test, field.Recording!));
        var diff = new ProgramDiff(fieldProgram.Routines, tested.Routines);

        // A few trivial methods are alike in any two programs, so only an assembly's name or most of its code will do.
        var fieldAssemblies = fieldProgram.Maps.Select(map => map.Name).ToHashSet();
        var withCode = tested.Routines.FindAll(routine => routine.Map.Segments.Any(segment => segment.Length > 0));
        var known = withCode.Count(routine => diff.CounterpartsOf(routine).Count > 0);
        if (!tested.Maps.Exists(map => fieldAssemblies.Contains(map.Name)) && 2 * known <= withCode.Count)
        {
            throw TestEvidence.Unrelated(test, field);
        }

        return new BuildPair(fieldProgram, tested, diff);
    }

    private static void RequireMaps(SegmentTable table)
    {
        if (!table.HasFlowGraph)
        {
            throw new BadInputException(
                $"Use is carried over from one build to another by their code, and {table.Name} does not hold that. "
                    + "Give a recorded profile, and not a table or a coverage report."
            );
        }
    }

    /// <summary>
    /// Tests can run a library for several frameworks. The field will run the build that is most like its own.
    /// </summary>
    private static SegmentTable OneBuildOfEach(SegmentTable test, Profile field)
    {
        var fieldKeys = field
            .Assemblies.SelectMany(build => build.Map.Methods)
            .Select(method => method.Key)
            .ToHashSet();
        int SharedMethods(AssemblyCounts build) => build.Map.Methods.Count(method => fieldKeys.Contains(method.Key));

        var recording = test.Recording!;
        var byName = recording.Assemblies.GroupBy(build => build.Map.Name);
        var chosen = byName.Select(builds => builds.MaxBy(build => (SharedMethods(build), build.Demands))!);
        return SegmentTable.Of(recording with { Assemblies = [.. chosen], KeptDemands = [] }, test.Name);
    }
}
