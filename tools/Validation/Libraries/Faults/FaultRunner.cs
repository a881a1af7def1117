using System.Reflection;
using ProfileScaler.Tools;
using Validation.Driver;

namespace Validation.Libraries.Faults;

/// <summary>Finds the inputs on which each fault changes the library's answer.</summary>
/// <remarks>
/// Until an input enters a fault's segment it runs as it does without the fault, so no other is tried.
/// </remarks>
internal sealed class FaultRunner
{
    private const int MostSlowdown = 5;
    private const int SpareSteps = 5_000;
    private const int FailuresToRecheck = 2;

    private readonly SeededLibrary seeded;
    private readonly string[] inputs;
    private readonly string[] expected;
    private readonly long[] steps;
    private readonly ILookup<int, int> inputsOfSegment;
    private Assembly assembly;
    private Func<string, string> job;

    /// <param name="seeded">The library with its faults.</param>
    /// <param name="inputs">The texts to try.</param>
    /// <param name="expected">The original's answer to each.</param>
    public FaultRunner(SeededLibrary seeded, string[] inputs, string[] expected)
    {
        this.seeded = seeded;
        this.inputs = inputs;
        this.expected = expected;
        Switchboard.Entered = new bool[seeded.SegmentCount];
        assembly = Release.Load(seeded.Image);
        job = WarmJob(inputs);

        steps = new long[inputs.Length];
        SegmentsOfInput = new int[inputs.Length][];
        for (int input = 0; input < inputs.Length; input++)
        {
            Array.Clear(Switchboard.Entered);
            if (Fails(input, Switchboard.NoFault, long.MaxValue))
            {
                throw new ToolFailedException(
                    $"With no fault on, the seeded copy changes the answer to input {input}."
                );
            }

            steps[input] = long.MaxValue - Switchboard.StepsLeft;
            SegmentsOfInput[input] = [.. Enumerable.Range(0, seeded.SegmentCount - 1).Where(WasEntered)];
        }

        inputsOfSegment = SegmentsOfInput
            .SelectMany((segments, input) => segments.Select(segment => (segment, input)))
            .ToLookup(each => each.segment, each => each.input);
    }

    /// <summary>The segments that each input enters, once the library has started up.</summary>
    public int[][] SegmentsOfInput { get; }

    public bool IsReached(FaultSite site) => inputsOfSegment.Contains(site.Segment);

    /// <summary>
    /// The failing inputs, or null if the fault damaged the library's static state, which voids them.
    /// </summary>
    public int[]? Failures(FaultSite site)
    {
        int[] failing =
        [
            .. inputsOfSegment[site.Segment]
                .Where(input => Fails(input, site.Number, MostSlowdown * steps[input] + SpareSteps)),
        ];
        if (failing.Length == 0)
        {
            return failing;
        }

        job = WarmJob([inputs[0]]);
        if (failing.TakeLast(FailuresToRecheck).Any(input => Fails(input, Switchboard.NoFault, long.MaxValue)))
        {
            assembly = Release.Load(seeded.Image);
            job = WarmJob(inputs);
            return null;
        }

        return failing;
    }

    private static bool WasEntered(int segment) => Switchboard.Entered[segment];

    private bool Fails(int input, int fault, long mostSteps)
    {
        Switchboard.StartDemand(fault, mostSteps);
        return Demand.Answer(job, inputs[input]) != expected[input];
    }

    /// <summary>
    /// Sets the library up with no fault on, so that a fault does not reach what is built on first use.
    /// </summary>
    private Func<string, string> WarmJob(string[] texts)
    {
        Switchboard.StartDemand(Switchboard.NoFault, long.MaxValue);
        Func<string, string> fresh = Jobs.For(assembly);
        foreach (string text in texts)
        {
            Demand.Answer(fresh, text);
        }

        return fresh;
    }
}
