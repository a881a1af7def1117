using ProfileScaler.Flow;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Worst;

namespace ProfileScaler.Scaling;

/// <summary>Bounds the scale factor when there is no field profile. Bishop (2002), eq. 11 and section 3.4.</summary>
public static class WorstCaseAnalysis
{
    /// <summary>Finds the worst case of a recorded profile, or of a table with a <c>max_rate</c> column.</summary>
    /// <exception cref="BadInputException">The profile is empty or exceeds a limit, or a formula needs a T that is unknown.</exception>
    public static WorstCase Analyze(
        SegmentTable test,
        IReadOnlyList<SegmentTable>? modules = null,
        FlowOptions? options = null
    )
    {
        options ??= new FlowOptions();
        test.RequireSomeCodeRan();
        var evidence = new TestEvidence(test, (modules ?? []).Select(module => Alignment.Of(module, test).Table));
        return test.HasFlowGraph ? OfProgram(test, evidence, options) : OfTable(test, evidence, options);
    }

    private static WorstCase OfProgram(SegmentTable test, TestEvidence evidence, FlowOptions options)
    {
        var program = new ProgramModel(test.Recording!, options);
        var segments = Weigh(
            test,
            evidence,
            Array.ConvertAll(MaximumRates.Of(program), rate => double.IsFinite(rate) ? rate : (double?)null)
        );
        var flows = new ProgramNetwork(program);
        var longest = flows.Network.Longest([.. segments.Select(row => row.MaxRate is null ? 0 : row.Weight)]);
        var pathRates = flows.Network.Rates(flows.Network.Choose(longest));
        var missing = segments.Exists(row => row.Contribution is null)
            ? MissingLimits.Of(test, program, flows, [.. segments.Select(row => row.Weight)])
            : [];

        // The sum bound holds for every path, so it stands in where the longest was not found.
        var sum = segments.Sum(row => row.Contribution ?? 0);
        var path = flows.CoversKnownLimits ? Math.Min(sum, longest[flows.Network.Root]) : sum;
        return new WorstCase(test, Whole(sum, segments, missing), Whole(path, segments, missing))
        {
            PartialSumBound = sum,
            PartialPathBound = path,
            Unbounded = missing,
            Segments =
            [
                .. segments.Select((row, index) => row with { PathRate = row.MaxRate is null ? 0 : pathRates[index] }),
            ],
            Assumptions = [.. FlowNotes.Assumptions(program)],
            Warnings =
            [
                .. FlowNotes.Warnings(test, program),
                .. flows.CoversKnownLimits
                    ? []
                    : new[] { "A recursion is too deep to follow path by path, so the path bound is the sum bound." },
            ],
            StatedLimits = [.. FlowNotes.StatedLimits(program)],
            Template = () => MissingLimits.Template(options.Limits, missing, program, segments),
        };
    }

    private static WorstCase OfTable(SegmentTable test, TestEvidence evidence, FlowOptions options)
    {
        if (options.Limits is not null || options.AssumedLoopBound is not null)
        {
            throw new BadInputException(
                $"{test.Name} is a table, which has no loops to limit. Give it a 'max_rate' column instead."
            );
        }

        if (test.Rows.FirstOrDefault(row => test.RateOf(row, "--test-demands") > row.MaxRate * (1 + 1e-9)) is { } over)
        {
            throw new BadInputException(
                FormattableString.Invariant(
                    $"In {test.Name}, the segment '{over.Segment.Id}' has the rate {test.RateOf(over, "--test-demands")}, above its max_rate of {over.MaxRate}. Correct one of them."
                )
            );
        }

        var segments = Weigh(test, evidence, [.. test.Rows.Select(row => row.MaxRate)]);
        ImmutableArray<MissingLimit> missing =
        [
            .. segments
                .Where(row => row.Contribution is null)
                .OrderByDescending(row => row.Weight)
                .Select(row => new MissingLimit(
                    LimitKind.Calls,
                    row.Segment.Id,
                    row.Segment,
                    "It has no max_rate.",
                    row.TestRate,
                    row.Weight
                )),
        ];
        var sum = segments.Sum(row => row.Contribution ?? 0);
        return new WorstCase(
            test,
            Whole(sum, segments, missing),
            Figure.Withheld("A table has no flow graph, so it has no paths.")
        )
        {
            PartialSumBound = sum,
            Unbounded = missing,
            Segments = [.. segments],
        };
    }

    private static List<BoundedSegment> Weigh(SegmentTable test, TestEvidence evidence, double?[] maxRates)
    {
        var length = test.Rows.Sum(row => row.DeployedLength);
        return
        [
            .. test
                .Rows.Select(row => row.Segment)
                .Zip(maxRates, (segment, maxRate) =>
                    new BoundedSegment(
                        segment,
                        evidence.Rate(segment.Id),
                        maxRate,
                        segment.Length > 0 && maxRate != 0
                            ? segment.Length / length / evidence.EffectiveRate(segment.Id)
                            : 0,
                        PathRate: 0
                    )
                ),
        ];
    }

    private static Figure Whole(double bound, List<BoundedSegment> segments, ImmutableArray<MissingLimit> missing) =>
        segments.TrueForAll(row => row.Contribution is not null)
            ? Figure.Of(bound)
            : Figure.Withheld(
                missing.IsEmpty
                    ? "The limits multiply to more than can be computed."
                    : $"No limit is known for {Wording.Count(missing.Length, "place")} where code repeats."
            );
}
