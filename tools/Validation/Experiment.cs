using ProfileScaler.Tools;

namespace Validation;

/// <summary>The virtual reliability growth experiment of Bishop (2002), section 4.</summary>
internal static class Experiment
{
    /// <summary>The demands in every recorded profile, and the end of every growth curve.</summary>
    public const int Tests = 10_000;

    public const string Mix = "mix";

    private const int CandidateSeed = 1;
    private const int MixSeed = 2;

    private static readonly ParallelOptions OnEachCore = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    public static Findings Run<TDemand, TAnswer>(ProfileScalerCli cli, Sample<TDemand, TAnswer> sample)
    {
        Console.Error.WriteLine($"Recording {sample.Name}");
        using var folder = new ScratchFolder();
        var recordings = new Recordings(cli, folder, sample.Name);
        recordings.Instrument(
            sample.PathOf($"{sample.Name}.Driver/{sample.Name}.Driver.csproj"),
            $"{sample.DemandType}.{sample.Evaluate.Method.Name}"
        );
        Parallel.ForEach(sample.Candidates, OnEachCore, candidate =>
            recordings.Record(candidate, candidate, Tests, CandidateSeed)
        );

        ImmutableArray<MixShare> mix = RecordMix(recordings, sample.Candidates);

        Console.Error.WriteLine($"Measuring the faults of {sample.Name}");
        ImmutableArray<MeasuredFault> faults =
        [
            .. FailureRates
                .Measure(sample, sample.Profiles.Union(mix.Select(share => share.Candidate)))
                .Select(fault => WithMixRate(fault, mix)),
        ];

        IEnumerable<ProfilePair> pairs =
            from test in sample.Profiles.Add(Mix).AsParallel().AsOrdered()
            let pathBound = recordings.PathBound(test, sample.PathOf(sample.LimitsFile))
            from field in sample.Profiles
            select new ProfilePair(test, field, recordings.Compare(test, field), pathBound, faults);
        return new Findings(sample.Name, sample.Profiles, mix, faults, [.. pairs]);
    }

    /// <summary>Follows the recommendation with fresh inputs, so that the mix is not judged on the runs that it was fitted to.</summary>
    private static ImmutableArray<MixShare> RecordMix(Recordings recordings, IEnumerable<string> candidates)
    {
        ImmutableArray<MixShare> mix = [.. Apportion(recordings.FairMix(candidates)).Where(share => share.Runs > 0)];
        Parallel.ForEach(mix, OnEachCore, share =>
            recordings.Record($"{Mix}-{share.Candidate}", share.Candidate, share.Runs, MixSeed)
        );
        recordings.Merge(Mix, mix.Select(share => $"{Mix}-{share.Candidate}"));
        return mix;
    }

    /// <summary>Rounds the running total, so that the runs add up to <see cref="Tests"/>.</summary>
    private static IEnumerable<MixShare> Apportion(IEnumerable<(string Candidate, double Weight)> weights)
    {
        double weightSoFar = 0;
        int runsSoFar = 0;
        foreach ((string candidate, double weight) in weights)
        {
            weightSoFar += weight;
            int runs = (int)Math.Round(weightSoFar * Tests) - runsSoFar;
            runsSoFar += runs;
            yield return new MixShare(candidate, runs);
        }
    }

    private static MeasuredFault WithMixRate(MeasuredFault fault, ImmutableArray<MixShare> mix) =>
        fault with
        {
            Rates = fault
                .Rates.ToImmutableDictionary()
                .Add(Mix, mix.Sum(share => share.Runs * fault.Rates[share.Candidate]) / Tests),
        };
}
