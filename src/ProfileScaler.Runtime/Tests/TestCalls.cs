using System.Runtime.CompilerServices;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Reach;

namespace ProfileScaler.Runtime.Tests;

/// <summary>Follows the calls that a test runner makes, and has the start and end of each put in the journal.</summary>
internal static class TestCalls
{
    internal const string TypeName = "ProfileScaler.Runtime.Tests.TestCalls";

    /// <summary>The role, the target and the method's name come before a call's arguments.</summary>
    private const int FirstArgument = 3;

    /// <summary>The call that code is working for. It follows the call's tasks from thread to thread.</summary>
    private static readonly AsyncLocal<OpenCall?> Current = new(change => ThreadWork.Switch(change.CurrentValue?.Id));

    private static readonly TestJournal Journal = new(Environment.GetEnvironmentVariable(Recording.FolderVariable));
    private static readonly TestNames Names = new();
    private static readonly ConditionalWeakTable<object, StrongBox<long>> InstanceIds = new();
    private static long lastId;

    /// <summary>Returns the <see cref="Begin"/> of the copy of this assembly that holds the counters.</summary>
    public static Delegate Connect() =>
        Delegate.CreateDelegate(
            typeof(Func<object[], Func<object?, bool, object?>?>),
            Recorder.Serving().Method.Module.GetType(TypeName, throwOnError: true, ignoreCase: false)!,
            nameof(Begin)
        );

    /// <summary>Starts a call.</summary>
    /// <param name="description">
    /// Its <see cref="CallRole"/> as a number, its instance or else its class's name, its method's name, and then its
    /// arguments.
    /// </param>
    /// <returns>
    /// The function to call as the method ends, with its result and whether it threw. That gives the result to return.
    /// Null if the call is made by another one, and so is part of it.
    /// </returns>
    public static Func<object?, bool, object?>? Begin(object[] description)
    {
        if (Current.Value is { HasEnded: false })
        {
            return null;
        }

        var nunit = NUnitContext.Current();
        var call = Describe(description, nunit?.Case);
        var open = new OpenCall(call.Id);
        Journal.Write(call, CallEvent.Began, entered: []);

        // Set-up and tear-down are fixture work, which is outside any demand.
        var isFollowed = Recorder.FollowsDemands && call.Role == CallRole.Test;
        var demand = isFollowed ? new FollowedDemand(call.Id, traceId: "") : null;
        Follow(demand);
        Current.Value = open;
        ThreadWork.Settle();

        void End(bool threw)
        {
            List<SegmentSet> entered = [];
            demand?.End(footprint => entered = footprint.ToSets());

            var wentWrong = threw || nunit is { HasComplaint: true };
            Journal.Write(call, wentWrong ? CallEvent.Threw : CallEvent.Returned, entered);
            open.HasEnded = true;
        }

        return (result, threw) =>
        {
            var endsNow = threw || !TestResult.EndsLater(result);
            if (endsNow)
            {
                End(threw || TestResult.HasFailed(result));
            }

            // The runner goes on from here, and what it does is no part of the call.
            Current.Value = null;
            Follow(null);
            return endsNow ? result : TestResult.Then(result!, resume: () => Follow(demand), End);
        };
    }

    private static void Follow(FollowedDemand? demand)
    {
        if (Recorder.FollowsDemands)
        {
            Following.Current = demand;
        }
    }

    /// <param name="description">See <see cref="Begin"/>.</param>
    /// <param name="testCase">What ties a test's calls together, if that is not the object they are made on.</param>
    private static RunnerCall Describe(object[] description, object? testCase)
    {
        var role = (CallRole)(int)description[0];
        var target = description[1];
        var method = (string)description[2];

        var staticClass = target as string;
        var owner = testCase ?? (staticClass is null ? target : null);
        var instance = owner is null ? 0 : InstanceIds.GetValue(owner, _ => new(NextId())).Value;
        var name = Names.Of(staticClass ?? target.GetType().ToString(), method, [.. description.Skip(FirstArgument)]);
        return new RunnerCall(NextId(), role, instance, method, name);
    }

    private static long NextId() => Interlocked.Increment(ref lastId);

    private sealed class OpenCall(long id)
    {
        private volatile bool hasEnded;

        public long Id => id;

        public bool HasEnded
        {
            get => hasEnded;
            set => hasEnded = value;
        }
    }
}
