using System.IO.Enumeration;
using ProfileScaler.Input;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>The candidates of which more cases may be advised. The others still count as evidence.</summary>
/// <remarks>
/// A test that takes no input and does far more than the others is a sweep, such as one that checks every file of a
/// folder. It would win any mix by its size alone, and yet there is no second case of it to write.
/// </remarks>
/// <param name="Kept">The candidates, in the order given.</param>
/// <param name="Sweeps">The names of the tests that were left out as sweeps, widest first.</param>
internal sealed record CandidateChoice(List<Candidate> Kept, ImmutableArray<string> Sweeps)
{
    /// <summary>A sweep enters over this many times as many segments as an ordinary test, or does more work.</summary>
    private const double SweepBreadth = 1.5;

    /// <summary>A sweep makes over this many times the executions of an ordinary test, or else is broader.</summary>
    private const double SweepWork = 10;

    /// <summary>This share of the tests is taken to be ordinary.</summary>
    private const double OrdinaryShare = 0.75;

    /// <param name="all">Every candidate.</param>
    /// <param name="excluded">The user's patterns for the names to leave out.</param>
    /// <param name="findsSweeps">Whether to leave out sweeps too.</param>
    /// <exception cref="BadInputException">A pattern matches no candidate.</exception>
    public static CandidateChoice Of(List<Candidate> all, IReadOnlyList<string> excluded, bool findsSweeps)
    {
        var unused = excluded.FirstOrDefault(pattern => !all.Exists(candidate => Matches(pattern, candidate)));
        if (unused is not null)
        {
            var known =
                all.Count == 0
                    ? "There are none: record --test with 'test --per-test'."
                    : $"They are {Wording.List(all.Select(candidate => candidate.Theory ?? candidate.Name))}.";
            throw new BadInputException($"--exclude-test '{unused}' matches no test or scenario. {known}");
        }

        var wanted = all.FindAll(candidate => !excluded.Any(pattern => Matches(pattern, candidate)));
        var sweeps = findsSweeps ? SweepsAmong(all) : [];
        var widestFirst = wanted.Where(sweeps.Contains).OrderByDescending(sweep => sweep.Segments.Length);
        return new CandidateChoice(
            wanted.FindAll(candidate => !sweeps.Contains(candidate)),
            [.. widestFirst.Select(sweep => sweep.Name)]
        );
    }

    /// <summary>A pattern names a case or its method, in full or from any dot on.</summary>
    private static bool Matches(string pattern, Candidate candidate)
    {
        // The matcher takes a backslash as an escape, where the user means the character.
        var literal = pattern.Replace(@"\", @"\\", StringComparison.Ordinal);
        bool Fits(string name) =>
            FileSystemName.MatchesSimpleExpression(literal, name, ignoreCase: false)
            || FileSystemName.MatchesSimpleExpression($"*.{literal}", name, ignoreCase: false);
        return Fits(candidate.Name) || (candidate.Theory is not null && Fits(candidate.Theory));
    }

    private static HashSet<Candidate> SweepsAmong(List<Candidate> all)
    {
        var tests = all.FindAll(candidate => candidate.IsTest && candidate.Segments.Length > 0);
        if (tests.Count == 0)
        {
            return [];
        }

        var mostBreadth = SweepBreadth * MostThatIsOrdinary(tests.Select(test => (double)test.Segments.Length));
        var mostWork = SweepWork * MostThatIsOrdinary(tests.Select(test => test.Work));
        var withoutInput = tests.Where(test => test.Theory is null);
        return [.. withoutInput.Where(test => test.Segments.Length > mostBreadth || test.Work > mostWork)];
    }

    private static double MostThatIsOrdinary(IEnumerable<double> values)
    {
        var rising = values.Order().ToList();
        return rising[(int)(OrdinaryShare * (rising.Count - 1))];
    }
}
