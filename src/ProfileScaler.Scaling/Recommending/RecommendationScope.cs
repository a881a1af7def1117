using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>The test, field and candidate profiles, lined up on one list of segments.</summary>
/// <remarks>
/// The profiles may come from different builds, so all are restated on the segments of the build that the advice is
/// for. That is the field profile's build, or with no field profile, the baseline's. The baseline is the test profile,
/// or with none, the first candidate profile.
/// </remarks>
/// <param name="Rows">The segments in scope that have a length.</param>
/// <param name="Sources">The profiles that the candidates come from.</param>
/// <param name="Matching">How much of the build's code the worst matched test or candidate profile has.</param>
/// <param name="Problem">The choice of runs, with a segment for each of the rows.</param>
/// <param name="Warnings">What weakens the advice.</param>
internal sealed record RecommendationScope(
    List<SegmentRow> Rows,
    IReadOnlyList<SegmentTable> Sources,
    BuildMatch Matching,
    MixProblem Problem,
    List<string> Warnings
)
{
    public required ModelChoice Choice { get; init; }

    /// <summary>The names of the tests that are no candidates because they only sweep the program.</summary>
    public required ImmutableArray<string> Sweeps { get; init; }

    /// <summary>For each row, whether any candidate ran it, even one that is left out.</summary>
    public required bool[] RunByAnyCandidate { get; init; }

    /// <summary>For each row, whether it is start-up code, which one more test would not run again.</summary>
    public required bool[] IsStartUp { get; init; }

    /// <summary>For each row, whether it seems to run only on first use in a process.</summary>
    public required bool[] IsFirstUse { get; init; }

    /// <param name="options">The profiles, and what to aim at.</param>
    /// <param name="shared">The options' test and field profiles, if another analysis uses them too.</param>
    /// <exception cref="BadInputException">A profile is missing, empty or of another program.</exception>
    public static RecommendationScope Of(RecommendationOptions options, ProfilePair? shared)
    {
        var sources = CandidateSources(options);
        var baseline = Baseline(options, sources);
        baseline.RequireSomeCodeRan();

        var build = options.Field ?? baseline;
        var pair = shared ?? new ProfilePair(baseline, build);
        var alignedSources = sources
            .Select(source => ReferenceEquals(source, baseline) ? pair.AlignedTest : Alignment.Of(source, build))
            .ToList();
        var alignedBaseline = pair.AlignedTest;
        var alignedModules = options.Modules.Select(module => Alignment.Of(module, build).Table).ToList();
        var evidence = new TestEvidence(alignedBaseline.Table, alignedModules);
        foreach (var source in alignedSources)
        {
            evidence.RequireRelated(source.Table);
        }

        IEnumerable<SegmentRow> rowsInScope;
        List<string> warnings;
        if (options.Field is null)
        {
            rowsInScope = RowsWithoutField(alignedBaseline.Table, alignedSources);
            warnings = [.. evidence.Doubts];
        }
        else
        {
            options.Field.RequireSomeCodeRan();
            var comparison = ComparisonScope.Of(alignedBaseline.Table, options.Field, evidence);
            rowsInScope = comparison.Rows;
            warnings = [.. comparison.Warnings];
        }

        warnings.AddRange(alignedSources.SelectMany(source => CandidateWarnings(source.Table)));

        var rows = rowsInScope.Where(row => row.Segment.Length > 0).DistinctBy(row => row.Segment.Id).ToList();
        var indexById = rows.Index().ToDictionary(entry => entry.Item.Segment.Id, entry => entry.Index);
        RequireTablesAgree(sources, rows, indexById, baseline.Name);

        var testsAndCandidates = alignedSources.Prepend(alignedBaseline);
        var choice = ModelChoice.Of(options.By, testsAndCandidates.Select(alignment => alignment.Table));
        var all = new CandidateReader(indexById, choice.Model).Read(alignedSources);
        var chosen = CandidateChoice.Of(all, options.ExcludedTests, findsSweeps: choice.ReachIsKnown);

        // Whichever test came first ran the start-up code, and another test like it would not.
        bool[] isStartUp = [.. rows.Select(row => choice.ReachIsKnown && pair.StartUpIds.Contains(row.Segment.Id))];
        var byReach = choice.Model == EvidenceModel.Reach;
        var findsFirstUse = byReach && options.Field is not null;
        bool[] isFirstUse = [.. rows.Select(row => findsFirstUse && pair.FirstUseIds.Contains(row.Segment.Id))];
        int?[] repeated = [.. rows.Select((_, index) => isStartUp[index] || isFirstUse[index] ? (int?)null : index)];
        var candidates = chosen.Kept.ConvertAll(each => each.IsTest ? each.Renumbered(repeated) : each);

        var reach = byReach ? ReachEvidence.Of(alignedBaseline.Table, alignedModules) : null;
        var problem = new ProblemBuilder(options, evidence, reach).Build(rows, candidates);
        var matching = WorstMatch(alignedSources.Append(alignedBaseline));
        return new RecommendationScope(rows, sources, matching, problem, [.. warnings.Distinct()])
        {
            Choice = choice,
            Sweeps = chosen.Sweeps,
            RunByAnyCandidate = MixProblem.FindReached(rows.Count, all),
            IsStartUp = isStartUp,
            IsFirstUse = isFirstUse,
        };
    }

    /// <summary>The candidate profiles given, or with none, the test profile if it was recorded per test.</summary>
    private static IReadOnlyList<SegmentTable> CandidateSources(RecommendationOptions options)
    {
        if (options.Candidates.Count == 0 && options.Test is not null && CandidateReader.IsPerTestSuite(options.Test))
        {
            return [options.Test];
        }

        return options.Candidates;
    }

    private static SegmentTable Baseline(RecommendationOptions options, IReadOnlyList<SegmentTable> sources)
    {
        if (options.Test is not null)
        {
            return options.Test;
        }

        if (sources.Count == 0)
        {
            throw new BadInputException(
                "There is nothing to work from. Give --candidate for a fair mix, or --test for its holes."
            );
        }

        if (options.Modules.Count > 0)
        {
            throw new BadInputException("Module tests add to a test profile. Give --test as well.");
        }

        return sources[0];
    }

    /// <summary>
    /// The baseline's rows, and the candidates' rows that come from tables or from assemblies that the baseline lacks.
    /// Any other row of a candidate is the baseline's too, or belongs to another build's version of its assembly.
    /// </summary>
    private static IEnumerable<SegmentRow> RowsWithoutField(SegmentTable baseline, List<Alignment> sources)
    {
        var baselineAssemblies = baseline.Rows.Select(row => row.Segment.Assembly).OfType<string>().ToHashSet();
        var candidateRows = sources.SelectMany(source => source.Table.Rows);
        var otherCode = candidateRows.Where(row =>
            row.Segment.Assembly is null || !baselineAssemblies.Contains(row.Segment.Assembly)
        );
        return baseline.Rows.Concat(otherCode);
    }

    private static IEnumerable<string> CandidateWarnings(SegmentTable source)
    {
        if (source.Demands is null && source.Rows.Any(row => row.Rate is null))
        {
            yield return $"{source.Name} has counts and no T, so it is taken as one run. "
                + "Give it a 'rate' column if it covers more.";
        }

        foreach (var doubt in source.Doubts)
        {
            yield return doubt;
        }
    }

    /// <summary>Refuses a candidate table that gives a segment another length than an earlier table did.</summary>
    private static void RequireTablesAgree(
        IReadOnlyList<SegmentTable> sources,
        List<SegmentRow> rows,
        Dictionary<string, int> indexById,
        string baselineName
    )
    {
        foreach (var table in sources.Where(source => source.Recording is null))
        {
            foreach (var row in table.Rows.Where(row => indexById.ContainsKey(row.Segment.Id)))
            {
                var inScope = rows[indexById[row.Segment.Id]].Segment;
                var isFromTable = inScope.Method is null;
                if (isFromTable)
                {
                    inScope.RequireSameLength(baselineName, row.Segment, table.Name);
                }
            }
        }
    }

    /// <summary>The match with the least code in common, and among equals, the most matched by source only.</summary>
    private static BuildMatch WorstMatch(IEnumerable<Alignment> alignments)
    {
        var matches = alignments.Select(alignment => alignment.Shares);
        return matches.OrderBy(match => match.Matched).ThenByDescending(match => match.MatchedBySource).First();
    }
}
