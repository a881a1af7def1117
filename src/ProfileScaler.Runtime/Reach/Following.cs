using System.Globalization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// Follows demands, to count how many of them enter each segment. That number is the segment's reach.
/// </summary>
/// <remarks>
/// <para>
/// A demand is an <see cref="AsyncLocal{T}"/> value, so it goes wherever .NET sends its work, and each thread is told
/// when it starts and stops working for one. The probes count in the thread's slab as always, so following can lose no
/// execution. A demand has entered the segments whose counters grew while some thread worked for it.
/// </para>
/// <para>
/// To find those without reading the whole slab, a thread that works for a demand reports each method that it enters.
/// A demand that makes very many calls has the slab read after all. See <see cref="Worker"/> and <see cref="Visit"/>.
/// The method is the project's own.
/// </para>
/// </remarks>
internal static class Following
{
    private static readonly AsyncLocal<FollowedDemand?> CurrentDemand = new(change =>
        Worker.SwitchTo(change.CurrentValue)
    );

    private static long demandsBegun;
    private static volatile bool hasFailed;

    /// <summary>One demand in this many is followed.</summary>
    public static int Period { get; private set; }

    /// <summary>Whether a fault, such as want of memory, may have cost some demand a segment that it entered.</summary>
    public static bool HasFailed => hasFailed;

    /// <summary>The demand that the calling code works for.</summary>
    public static FollowedDemand? Current
    {
        get => CurrentDemand.Value;
        set => CurrentDemand.Value = value;
    }

    /// <summary>Offers the hooks the functions with which to follow demands, if the setting asks for that.</summary>
    /// <param name="setting">The value of <see cref="Recording.PerDemandVariable"/>.</param>
    /// <returns>Whether demands will be followed.</returns>
    public static bool TryStart(string setting)
    {
        Period = PeriodOf(setting.Trim());
        if (Period == 0)
        {
            return false;
        }

        Func<string, byte[], Action<IntPtr>, Func<int, int, IntPtr>> follow = FollowedModules.Connect;
        Func<Func<object?, object?>?> begin = Begin;
        AppDomain.CurrentDomain.SetData(Recording.FollowKey, follow);
        AppDomain.CurrentDomain.SetData(Recording.DemandKey, begin);
        return true;
    }

    /// <summary>Gives up on reach for a fault that must not get to the program, such as want of memory.</summary>
    public static void Fail(Exception cause)
    {
        hasFailed = true;

        // A wait for one of the recorder's locks has used up an interrupt that was meant for the program.
        if (cause is ThreadInterruptedException)
        {
            Thread.CurrentThread.Interrupt();
        }
    }

    /// <summary>Starts a call of a demand method, or a request.</summary>
    /// <returns>
    /// The function to call as the method ends, which takes its result and gives the result to return. Null if there
    /// is nothing to do then.
    /// </returns>
    public static Func<object?, object?>? Begin()
    {
        try
        {
            var ordinal = Interlocked.Increment(ref demandsBegun);
            var outer = Current;
            if (Period == 1 || Worker.Draws(Period))
            {
                return Follow(new FollowedDemand(ordinal, TraceIds.Current()), outer);
            }

            // Each call is a demand of its own, so its work must not pass for that of the demand which made it.
            return outer is { HasEnded: false } ? Suspend(outer) : null;
        }
        catch (Exception failure)
        {
            Fail(failure);
            return null;
        }
    }

    private static int PeriodOf(string setting)
    {
        if (int.TryParse(setting, NumberStyles.None, CultureInfo.InvariantCulture, out var period))
        {
            return period;
        }

        if (bool.TryParse(setting, out var isOn))
        {
            return isOn ? 1 : 0;
        }

        HostConsole.Warn(
            $"{Recording.PerDemandVariable} takes a whole number N, to follow one demand in N, and not '{setting}'. "
                + "Executions are counted, but no demand is followed."
        );
        return 0;
    }

    private static Func<object?, object?> Follow(FollowedDemand demand, FollowedDemand? outer)
    {
        Func<object?, object?> leave = result => Leave(demand, outer, result);
        ReachTally.Open(demand);
        Current = demand;
        return leave;
    }

    private static Func<object?, object?> Suspend(FollowedDemand outer)
    {
        Func<object?, object?> leave = result => Leave(demand: null, outer, result);
        Current = null;
        return leave;
    }

    private static object? Leave(FollowedDemand? demand, FollowedDemand? outer, object? result)
    {
        try
        {
            // The caller goes on from here, and only the work that the method left behind is still the demand's.
            Current = outer;
            return demand is null ? result : DemandResult.WhenDone(result, () => ReachTally.Close(demand));
        }
        catch (Exception failure)
        {
            // The program must not fail for this. It can be want of memory.
            Fail(failure);
            return result;
        }
    }
}
