using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Lines the test, field and candidate profiles up on one list of segments.</summary>
internal sealed class RecommendationScope
{
    public RecommendationScope(RecommendationOptions options)
    {
        Sources = options is { Candidates.Count: 0, Test: { Recording.Tests.IsEmpty: false } suite }
            ? [suite]
            : options.Candidates;
        var first = options.Test
            ?? (Sources.Count > 0 ? Sources[0] : null)
            ?? throw new BadInputException(
                "There is nothing to work from. Give --candidate for a fair mix, or --test for its holes."
            );
        if (options is { Test: null, Modules.Count: > 0 })
        {
            throw new BadInputException("Module tests add to a test profile. Give --test as well.");
        }

        // Everything is expressed in the segments of the build that the advice is for.
        first.RequireSomeCodeRan();
        Build = options.Field ?? first;
        var aligned = Sources.Select(table => Alignment.Of(table, Build)).ToList();
        var tested = Alignment.Of(first, Build);
        var reference = tested.Table;
        Matching = aligned
            .Append(tested)
            .Select(alignment => alignment.Shares)
            .MinBy(shares => (shares.Matched, -shares.MatchedBySource))!;
        var evidence = new TestEvidence(reference, options.Modules.Select(module => Alignment.Of(module, Build).Table));
        aligned.ForEach(candidate => evidence.RequireRelated(candidate.Table));
        options.Field?.RequireSomeCodeRan();
        var compared = options.Field is null ? null : ComparisonScope.Of(reference, options.Field, evidence);

        // Another build's version of a method is not code of this one, but another assembly's code is.
        var assemblies = reference.Rows.Select(row => row.Segment.Assembly).OfType<string>().ToHashSet();
        var others = aligned
            .SelectMany(candidate => candidate.Table.Rows)
            .Where(row => row.Segment.Assembly is null || !assemblies.Contains(row.Segment.Assembly));
        Rows =
        [
            .. (compared?.Rows ?? reference.Rows.Concat(others))
                .Where(row => row.Segment.Length > 0)
                .DistinctBy(row => row.Segment.Id),
        ];
        var places = Rows.Index().ToDictionary(entry => entry.Item.Segment.Id, entry => entry.Index);
        RequireSameLengths(reference, places);
        Warnings = [.. compared?.Warnings ?? first.Doubts, .. Sources.SelectMany(Doubts)];

        // The fair mix needs no T, so a table that has none is not asked for it.
        var countsEvidence =
            options.Test is { } test && (test.Demands is not null || options.Goals > 0 || Sources.Count == 0);
        Problem = new MixProblem(
            [.. Rows.Select(row => row.Segment.Length)],
            [.. Rows.Select(row => countsEvidence ? evidence.AllExecutions(row.Segment.Id) : 0)],
            countsEvidence ? evidence.Demands : 0,
            options.Field is { } field ? [.. Rows.Select(row => field.RateOf(row, "--field-demands"))] : null,
            Named([
                .. aligned.SelectMany(
                    source => Candidate.In(source, places),
                    (source, candidate) => (source.Table, candidate)
                ),
            ])
        )
        {
            Length = Rows.Sum(row => row.DeployedLength),
        };
    }

    /// <summary>The segments that have a length.</summary>
    public List<SegmentRow> Rows { get; }

    /// <summary>The files that the candidates come from.</summary>
    public IReadOnlyList<SegmentTable> Sources { get; }

    /// <summary>The profile whose build the advice is for.</summary>
    public SegmentTable Build { get; }

    /// <summary>How much of that build's code the tests and candidates have, for the one that has the least.</summary>
    public BuildMatch Matching { get; }

    public MixProblem Problem { get; }

    public List<string> Warnings { get; }

    // Two files of one name are told apart by their paths.
    private static List<Candidate> Named(List<(SegmentTable Table, Candidate Candidate)> found)
    {
        var uses = found.CountBy(entry => entry.Candidate.Name).ToDictionary();
        return found.ConvertAll(entry =>
            uses[entry.Candidate.Name] == 1
                ? entry.Candidate
                : entry.Candidate with
                {
                    Name = entry.Table.Recording is { Tests.IsEmpty: false }
                        ? $"{entry.Candidate.Name} ({entry.Table.Name})"
                        : entry.Table.Name,
                }
        );
    }

    private static IEnumerable<string> Doubts(SegmentTable table)
    {
        if (table.Demands is null && table.Rows.Any(row => row.Rate is null))
        {
            yield return $"{table.Name} has counts and no T, so it is taken as one run. Give it a 'rate' column if it covers more.";
        }

        if (table.Failures > 0)
        {
            yield return $"{table.Name} records {Wording.Count(table.Failures, "failure")}, and a run that fails may stop short of the code that it would test.";
        }
    }

    private void RequireSameLengths(SegmentTable reference, Dictionary<string, int> places)
    {
        foreach (var table in Sources.Where(table => table.Recording is null))
        {
            foreach (
                var row in table.Rows.Where(row =>
                    places.ContainsKey(row.Segment.Id) && Rows[places[row.Segment.Id]].Segment.Method is null
                )
            )
            {
                Rows[places[row.Segment.Id]].Segment.RequireSameLength(reference.Name, row.Segment, table.Name);
            }
        }
    }
}
