using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Computes qmax(j), the most times that segment j can run per demand: the product of the bounds of the loops around
/// it, summed over all calls that reach its method. Bishop (2002), section 3.4.
/// </summary>
/// <remarks>
/// The rates err high, because every branch and every target of a virtual call is taken to run every time. A rate is
/// infinite where a limit is unknown. Last, each rate is held against the recorded profile. If the profile exceeds it,
/// then either a limit is wrong, which is an error, or the model has missed some calls, and the rate becomes infinite.
/// If the user asks to assume the observed means, such a rate becomes the observed one instead.
/// </remarks>
internal sealed class MaximumRates
{
    private readonly ProgramModel program;
    private readonly LimitBook book;
    private readonly MaximumCalls calls;

    private MaximumRates(ProgramModel program)
    {
        this.program = program;
        book = program.Book;
        calls = program.MaximumCalls;
    }

    /// <summary>The rate of each of the profile's rows. It is 0 for code that nothing can call.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public static double[] Of(ProgramModel program) => new MaximumRates(program).OfAllRows();

    private double[] OfAllRows()
    {
        var rates = new double[program.RowCount];
        foreach (var routine in program.Reached)
        {
            var segmentRates = OfSegments(routine);
            AddSuspensions(routine, segmentRates);
            WithdrawExceededRates(routine, segmentRates);
            segmentRates.CopyTo(rates, routine.FirstRow);
        }

        return rates;
    }

    private double[] OfSegments(Routine routine)
    {
        var limits = program.LimitsOf(routine);
        var callsPerDemand = calls.PerDemand(routine);
        var rates = new double[routine.Map.Segments.Length];
        for (var segment = 0; segment < rates.Length; segment++)
        {
            // A segment is either ordinary code or initialisation, so at least one of these two terms is 0.
            var asOrdinaryCode = MaximumCalls.Multiply(callsPerDemand, limits.MaxRunsPerCall(segment));
            rates[segment] = asOrdinaryCode + limits.MaxInitializationRate(segment);
        }

        return rates;
    }

    /// <summary>
    /// A state machine's plumbing, which is the compiler's code of length 0, also runs on the way out at each
    /// <c>await</c> or <c>yield</c>, and on the way back in. The flow graph has no edges for that.
    /// </summary>
    private static void AddSuspensions(Routine routine, double[] rates)
    {
        var suspensionsPerDemand = routine.Suspensions.Sum(segment => rates[segment]);
        for (var segment = 0; segment < rates.Length; segment++)
        {
            if (routine.Map.Segments[segment].Length == 0)
            {
                rates[segment] += suspensionsPerDemand;
            }
        }
    }

    /// <summary>
    /// Replaces each rate that the profile exceeds, and lists the method as lacking a limit on its calls. A wrong limit
    /// is not refused here, but by <c>LimitBook.Require</c> where that limit is applied.
    /// </summary>
    private void WithdrawExceededRates(Routine routine, double[] rates)
    {
        for (var segment = 0; segment < rates.Length; segment++)
        {
            if (book.Exceeds(routine.Counts[segment], rates[segment] * book.Demands))
            {
                rates[segment] = book.RateIfUnexplained(routine.Counts[segment]);
                book.AddUnexplainedRuns(routine, segment);
            }
        }
    }
}
