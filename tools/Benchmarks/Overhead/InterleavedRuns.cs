using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>One figure of one run, with what the program computed, which no variant may change.</summary>
internal sealed record Sample(string Measure, double Value, string Checksum);

/// <summary>Measures variants in short turns, so that drift in the machine's speed falls on all of them alike.</summary>
internal static class InterleavedRuns
{
    /// <summary>A row for each measure: the plain median, and then the median of each other variant's ratios to it, round by round.</summary>
    public static IEnumerable<string[]> Compare(Variant[] variants, int rounds, Func<Variant, Session> start)
    {
        var sessions = new Dictionary<Variant, Session>();
        try
        {
            Array.ForEach(variants, variant => sessions[variant] = start(variant));
            return Compare(variants, rounds, sessions);
        }
        finally
        {
            sessions.Values.ToList().ForEach(session => session.Dispose());
        }
    }

    private static IEnumerable<string[]> Compare(Variant[] variants, int rounds, Dictionary<Variant, Session> sessions)
    {
        var samples = new List<(Variant Variant, Sample Sample)>();
        for (int turn = 0; turn < rounds * variants.Length; turn++)
        {
            // A different variant goes first in each round.
            Variant variant = variants[(turn + (turn / variants.Length)) % variants.Length];
            samples.AddRange(sessions[variant].Measure().Select(sample => (variant, sample)));
            if (samples[^1].Sample.Checksum != samples[0].Sample.Checksum)
            {
                throw new ToolFailedException(
                    $"The result of {samples[0].Sample.Measure} differs between {samples[0].Variant.Name} and {variant.Name}."
                );
            }
        }

        return samples
            .GroupBy(entry => entry.Sample.Measure)
            .Select(measure =>
            {
                double[] Values(Variant variant) =>
                    [.. measure.Where(entry => entry.Variant == variant).Select(entry => entry.Sample.Value)];
                double[] plain = Values(variants[0]);
                string Ratio(double[] values) =>
                    values.Zip(plain, (value, baseline) => value / baseline).ToArray() is var ratios
                        ? WithSpread(Median(ratios), ratios)
                        : "";
                return (string[])
                    [measure.Key, WithSpread(Median(plain), plain), .. variants[1..].Select(Values).Select(Ratio)];
            });
    }

    private static string WithSpread(double value, double[] rounds)
    {
        double[] sorted = [.. rounds.Order()];
        var (low, high) = (sorted[sorted.Length / 4], sorted[^(1 + (sorted.Length / 4))]);
        return value < 100 ? $"{value:F2} ({low:F2} to {high:F2})" : $"{value:F0} ({low:F0} to {high:F0})";
    }

    private static double Median(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
