using System.Diagnostics;
using System.Globalization;

namespace Libraries;

/// <summary>
/// Warms a workload up, and then times a short slice of it for each line of input, so that the caller can take turns
/// among several processes faster than the machine's speed drifts.
/// </summary>
internal static class SteadyState
{
    private const double SliceSeconds = 0.1;

    /// <summary>Each line of input is a number of threads. Each answer is the seconds for a pass, the working set and the checksum.</summary>
    public static void Serve(Func<long> pass, double warmUpSeconds)
    {
        long checksum = pass();

        // One thread warms up, which leaves a core for the JIT to optimise on.
        Repeat(pass, checksum, warmUpSeconds);
        while (Console.ReadLine() is { Length: > 0 } threads)
        {
            Task<double>[] workers =
            [
                .. Enumerable
                    .Range(0, int.Parse(threads))
                    .Select(_ =>
                        Task.Factory.StartNew(
                            () => Repeat(pass, checksum, SliceSeconds),
                            TaskCreationOptions.LongRunning
                        )
                    ),
            ];
            Console.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"slice {workers.Average(worker => worker.Result)} {Environment.WorkingSet} {checksum}"
                )
            );
        }
    }

    private static double Repeat(Func<long> pass, long checksum, double seconds)
    {
        var clock = Stopwatch.StartNew();
        int passes = 0;
        do
        {
            if (pass() != checksum)
            {
                throw new InvalidOperationException("Two passes of one workload gave different checksums.");
            }

            passes++;
        } while (clock.Elapsed.TotalSeconds < seconds);
        return clock.Elapsed.TotalSeconds / passes;
    }
}
