using System.Numerics;

namespace ProfileScaler.Reliability.Systems.Hardware;

/// <summary>
/// For each number of tests t, a limit on the chance that hardware failures bring about some event, on a demand that
/// fails software with at most t tests in all. It is a rising staircase. Raising it anywhere leaves it true.
/// </summary>
internal sealed class FailureCurve
{
    /// <summary>The steps, rising in both tests and chance. The first is at 0 tests.</summary>
    private readonly Step[] steps;

    private FailureCurve(Step[] steps) => this.steps = steps;

    public static FailureCurve Never { get; } = Constant(0);

    public static FailureCurve Always { get; } = Constant(1);

    /// <summary>The curve of hardware, which fails with the same chance whatever the software does.</summary>
    public static FailureCurve Constant(double chance) => new([new Step(Tests: 0, chance)]);

    /// <summary>The curve whose height at each t is a rising function of two curves' heights there.</summary>
    public static FailureCurve Combine(FailureCurve first, FailureCurve second, Func<double, double, double> heightOf)
    {
        List<Step> combined = new(first.steps.Length + second.steps.Length);
        var inFirst = 0;
        var inSecond = 0;
        long tests = 0;
        while (tests < long.MaxValue)
        {
            var chance = Math.Min(1, heightOf(first.steps[inFirst].Chance, second.steps[inSecond].Chance));
            if (combined.Count == 0 || chance > combined[^1].Chance)
            {
                combined.Add(new Step(tests, chance));
            }

            var nextInFirst = first.EndOfStep(inFirst);
            var nextInSecond = second.EndOfStep(inSecond);
            tests = Math.Min(nextInFirst, nextInSecond);
            inFirst += nextInFirst == tests ? 1 : 0;
            inSecond += nextInSecond == tests ? 1 : 0;
        }

        return new FailureCurve([.. combined]);
    }

    /// <summary>
    /// The curve of an event that depends first on this one, and then on other hardware and software. Each step of this
    /// curve is one way to share the tests between the two, and the worst way is taken.
    /// </summary>
    /// <param name="ifWorking">The curve of the event, given that this one does not occur.</param>
    /// <param name="ifFailed">Its curve, given that this one does.</param>
    /// <param name="horizon">The result need hold only for fewer tests than this.</param>
    public FailureCurve Branch(FailureCurve ifWorking, FailureCurve ifFailed, long horizon)
    {
        FailureCurve? worst = null;
        foreach (var (tests, chance) in steps)
        {
            var mean = Combine(ifWorking, ifFailed, (working, failed) => working + (chance * (failed - working)));
            worst = worst is null ? mean : Combine(worst, mean.Delayed(tests, horizon), Math.Max);
        }

        return worst!;
    }

    /// <summary>This curve moved to the right by some tests, without the steps at or beyond the horizon.</summary>
    public FailureCurve Delayed(long tests, long horizon)
    {
        List<Step> moved = tests > 0 ? [new Step(Tests: 0, Chance: 0)] : [];
        foreach (var step in steps)
        {
            var start = step.Tests + tests;
            if (start == 0 || (start < horizon && step.Chance > 0))
            {
                moved.Add(step with { Tests = start });
            }
        }

        return new FailureCurve([.. moved]);
    }

    /// <summary>
    /// A curve that is nowhere lower, and has few steps. Steps whose tests agree in their leading binary digits become
    /// one, which starts with the first and is as high as the last. The height at 0 tests never changes.
    /// </summary>
    /// <param name="mostSteps">The steps to keep. More remain only if each is in a different power of two.</param>
    public FailureCurve Coarsened(int mostSteps)
    {
        var kept = steps;
        var digitsOfCount = BitOperations.Log2((uint)mostSteps) + 1;
        for (var digits = digitsOfCount + 1; kept.Length > mostSteps && digits > 0; digits--)
        {
            kept = Joined(kept, digits);
        }

        return kept == steps ? this : new FailureCurve(kept);
    }

    /// <summary>
    /// The highest mean height of the curve, if the tests vary from demand to demand and have at most the given mean.
    /// With one such constraint, some worst case is at one step, or mixes a step below the mean with one above it.
    /// </summary>
    public double WorstMean(double meanTests)
    {
        var worst = 0.0;
        foreach (var below in steps.Where(step => step.Tests <= meanTests))
        {
            worst = Math.Max(worst, below.Chance);
            foreach (var above in steps.Where(step => step.Tests > meanTests))
            {
                var shareAbove = (meanTests - below.Tests) / (above.Tests - below.Tests);
                worst = Math.Max(worst, below.Chance + (shareAbove * (above.Chance - below.Chance)));
            }
        }

        return Math.Min(1, worst);
    }

    private static Step[] Joined(Step[] steps, int digits)
    {
        List<Step> joined = [steps[0]];
        foreach (var step in steps.AsSpan(1))
        {
            if (RoundedDown(step.Tests, digits) == RoundedDown(joined[^1].Tests, digits))
            {
                joined[^1] = joined[^1] with { Chance = step.Chance };
            }
            else
            {
                joined.Add(step);
            }
        }

        return [.. joined];
    }

    private static long RoundedDown(long tests, int binaryDigits)
    {
        var digitsToDrop = Math.Max(0, BitOperations.Log2((ulong)tests) + 1 - binaryDigits);
        return tests >> digitsToDrop << digitsToDrop;
    }

    private long EndOfStep(int index) => index + 1 < steps.Length ? steps[index + 1].Tests : long.MaxValue;

    /// <summary>From so many tests on, the curve has this height.</summary>
    private readonly record struct Step(long Tests, double Chance);
}
