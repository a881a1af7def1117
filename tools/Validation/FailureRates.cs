using ProfileScaler.Tools;

namespace Validation;

/// <summary>Runs each faulty variant back to back with the correct program.</summary>
internal static class FailureRates
{
    private const int ProfileDemands = 100_000;

    /// <summary>A narrow scenario counts only through its share of the mix, so fewer demands serve.</summary>
    private const int ScenarioDemands = 25_000;

    /// <summary>Not a seed of any recording, so that rates and profiles are independent samples.</summary>
    private const int Seed = 3;

    public static ImmutableArray<MeasuredFault> Measure<TDemand, TAnswer>(
        Sample<TDemand, TAnswer> sample,
        IEnumerable<string> generators
    )
    {
        Dictionary<string, string> sources = Directory
            .GetFiles(sample.PathOf($"{sample.Name}.Logic"), "*.cs")
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
        ImmutableArray<SeededFault> faults = Seeding.Seed(sources, sample.Faults);
        var variants = new Variants<TDemand, TAnswer>(sample, sources);
        Func<TDemand, TAnswer> control = variants.Compile(seeded: null);
        Func<TDemand, TAnswer>[] faulty = [.. faults.Select(variants.Compile)];

        double[] RatesUnder(string generator)
        {
            int demands = sample.Profiles.Contains(generator) ? ProfileDemands : ScenarioDemands;
            (TDemand, TAnswer)[] cases =
            [
                .. sample.Demands(generator, Seed).Take(demands).Select(demand => (demand, sample.Evaluate(demand))),
            ];
            return Rate(control, cases) == 0
                ? [.. faulty.AsParallel().AsOrdered().Select(variant => Rate(variant, cases))]
                : throw new ToolFailedException(
                    $"{sample.Name} differs from its own sources with no fault seeded. Build it again."
                );
        }

        Dictionary<string, double[]> rates = generators.ToDictionary(generator => generator, RatesUnder);
        return
        [
            .. faults.Select(
                (fault, index) =>
                    new MeasuredFault(fault, rates.ToDictionary(pair => pair.Key, pair => pair.Value[index]))
            ),
        ];
    }

    private static double Rate<TDemand, TAnswer>(
        Func<TDemand, TAnswer> variant,
        (TDemand Demand, TAnswer Correct)[] cases
    ) => cases.Count(item => Fails(variant, item.Demand, item.Correct)) / (double)cases.Length;

    private static bool Fails<TDemand, TAnswer>(Func<TDemand, TAnswer> variant, TDemand demand, TAnswer correct)
    {
        try
        {
            return !EqualityComparer<TAnswer>.Default.Equals(variant(demand), correct);
        }
        catch (SystemException)
        {
            // The correct program answered this demand, so a crash is a failure.
            return true;
        }
    }
}
