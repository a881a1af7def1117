using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling;

/// <summary>How much each segment was tested, in whole-program tests and in module tests.</summary>
/// <remarks>
/// The whole-program tests made T demands and ran segment j n(j) times, so its test rate is q(j) = n(j)/T. Module tests
/// exercise a part of the program alone: they add x(j) executions, and no demands. More evidence lowers a bound, so a
/// segment that a profile does not list is given no executions from that profile. Segments are named by their ids.
/// </remarks>
internal sealed class TestEvidence
{
    private readonly SegmentTable test;
    private readonly Dictionary<string, SegmentRow> testRows;
    private readonly Dictionary<string, double> moduleExecutions = [];

    /// <param name="test">The profile of the whole-program tests.</param>
    /// <param name="modules">The profiles of the module tests, with the same segment ids.</param>
    /// <exception cref="BadInputException">
    /// A module profile is of another program, has only rates, or repeats other evidence.
    /// </exception>
    public TestEvidence(SegmentTable test, IEnumerable<SegmentTable> modules)
    {
        this.test = test;
        testRows = test.Rows.ToDictionary(row => row.Segment.Id);
        Profiles = [test, .. modules];
        foreach (var module in Profiles.Skip(1))
        {
            RequireRelated(module);
            AddModuleTests(module);
        }

        SeparateEvidence.Require(Profiles);
    }

    /// <summary>The test profile, and then the module profiles.</summary>
    public ImmutableArray<SegmentTable> Profiles { get; }

    /// <summary>What is known against any of them. Every result that rests on this evidence must carry it.</summary>
    public IEnumerable<string> Doubts => Profiles.SelectMany(profile => profile.Doubts);

    /// <summary>T, for a caller that plans more tests and so cannot do without it.</summary>
    /// <exception cref="BadInputException">T is unknown.</exception>
    public long RequireDemands() => test.RequireDemands("to add more tests to it", DemandsOption.Test);

    /// <summary>Whether the whole-program test profile lists the segment, even with a count of 0.</summary>
    public bool Lists(string id) => testRows.ContainsKey(id);

    /// <summary>Whether the whole-program tests ran the segment.</summary>
    public bool RanInProgram(string id) => testRows.GetValueOrDefault(id) is { Ran: true };

    /// <summary>The segment as the whole-program test profile describes it, or null if it is not listed.</summary>
    public SegmentInfo? Segment(string id) => testRows.GetValueOrDefault(id)?.Segment;

    /// <summary>n(j): executions in whole-program tests, or null if the profile has only rates and no T.</summary>
    public double? ProgramExecutions(string id)
    {
        var row = testRows.GetValueOrDefault(id);
        return row is null ? 0 : test.Executions(row);
    }

    /// <summary>n(j) + x(j): executions in all tests.</summary>
    /// <exception cref="BadInputException">T is unknown.</exception>
    public double AllExecutions(string id) => Rate(id) * RequireDemands();

    /// <summary>The test rate with module tests added: q(j) + x(j)/T. Bishop (2002), eq. 10.</summary>
    /// <exception cref="BadInputException">T is needed and unknown.</exception>
    public double Rate(string id)
    {
        var programRate = ProgramRate(id);
        var inModuleTests = moduleExecutions.GetValueOrDefault(id);
        if (inModuleTests > 0)
        {
            var demands = test.RequireDemands("to add module tests to it", DemandsOption.Test);
            return programRate + (inModuleTests / demands);
        }

        return programRate;
    }

    /// <summary>
    /// The test rate to divide by: <see cref="Rate"/>, or 1/(eT) if no test ran the segment. Bishop (2002), eq. 12.
    /// </summary>
    /// <exception cref="BadInputException">T is needed and unknown.</exception>
    public double EffectiveRate(string id)
    {
        var rate = Rate(id);
        if (rate > 0)
        {
            return rate;
        }

        var demands = test.RequireDemands($"because no test ran the segment '{id}'", DemandsOption.Test);
        return 1 / (Math.E * demands);
    }

    /// <summary>Refuses a profile that shares no code with the test profile.</summary>
    /// <exception cref="BadInputException">It shares none.</exception>
    public void RequireRelated(SegmentTable other)
    {
        var sharesCode = other.Rows.Any(row => row.Segment.Length > 0 && Lists(row.Segment.Id));
        if (!sharesCode)
        {
            throw AreVersions(test, other) ? OtherVersion(test, other) : Unrelated(test, other);
        }
    }

    public static BadInputException Unrelated(SegmentTable test, SegmentTable other) =>
        new(
            $"{test.Name} ({Contents(test)}) and {other.Name} ({Contents(other)}) "
                + "are profiles of unrelated programs: they have no code in common. "
                + "Record both from the same program."
        );

    /// <summary>Whether two profiles have an assembly, or a method, of the same name.</summary>
    private static bool AreVersions(SegmentTable test, SegmentTable other)
    {
        static IEnumerable<string> NamesIn(SegmentTable table) =>
            table.Rows.SelectMany(row => (string?[])[row.Segment.Assembly, row.Segment.Method]).OfType<string>();

        return test.Recording is not null
            && other.Recording is not null
            && NamesIn(test).Intersect(NamesIn(other)).Any();
    }

    private static BadInputException OtherVersion(SegmentTable test, SegmentTable other) =>
        new(
            $"{test.Name} and {other.Name} are of different versions of {Contents(test)}, "
                + "with no method the same in both. "
                + "To carry the field's use over to the tested build, give --upcoming. "
                + "Every other profile must be of the tested build."
        );

    /// <summary>The names of a profile's assemblies, or for a table, of its segments.</summary>
    private static string Contents(SegmentTable table) =>
        Wording.List(table.Rows.Select(row => row.Segment.Assembly ?? row.Segment.Id));

    private void AddModuleTests(SegmentTable module)
    {
        foreach (var row in module.Rows)
        {
            var executions = module.Executions(row);
            if (executions is null)
            {
                throw new BadInputException(
                    $"{module.Name} has rates, but module tests count by their executions. Give it a 'count' column."
                );
            }

            var id = row.Segment.Id;
            moduleExecutions[id] = moduleExecutions.GetValueOrDefault(id) + executions.Value;
        }
    }

    /// <summary>q(j): executions per demand in the whole-program tests alone.</summary>
    private double ProgramRate(string id)
    {
        var row = testRows.GetValueOrDefault(id);
        if (row is null)
        {
            return 0;
        }

        // The row's own rate can leave out demands for which its assembly was not instrumented. Those demands gave no
        // evidence but still count in T, so the count is divided by the whole of T.
        if (row.Count is not null && test.Demands is not null)
        {
            return row.Count.Value / (double)test.Demands.Value;
        }

        return test.RateOf(row, DemandsOption.Test);
    }
}
