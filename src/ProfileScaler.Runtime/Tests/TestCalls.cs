using System.Diagnostics;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Tests;

/// <summary>What a hooked test method calls on its way in and out.</summary>
internal static class TestCalls
{
    internal const string TypeName = "ProfileScaler.Runtime.Tests.TestCalls";

    private static readonly AsyncLocal<bool> InsideTest = new();
    private static readonly TestJournal Journal = new(Environment.GetEnvironmentVariable(Recording.FolderVariable));
    private static readonly TestNames Names = new();

    /// <summary>Returns the <see cref="Begin"/> of the copy of this assembly that holds the counters.</summary>
    public static Delegate Connect() =>
        Delegate.CreateDelegate(
            typeof(Func<object[], Func<object?, object?>>),
            Recorder.Shared().Method.Module.GetType(TypeName),
            nameof(Begin)
        );

    /// <summary>Starts a test, and returns the function through which its method passes its result.</summary>
    /// <param name="call">The instance or the class's name, the method's name, and then the arguments.</param>
    public static Func<object?, object?> Begin(object[] call)
    {
        // A test method that another one calls is part of its caller.
        if (InsideTest.Value)
        {
            return result => result;
        }

        var name = Names.Of(call);
        Journal.Write(name, ended: false, TimeSpan.Zero);
        InsideTest.Value = true;
        var clock = Stopwatch.StartNew();
        return result =>
        {
            InsideTest.Value = false;
            return TestResult.Then(result, () => Journal.Write(name, ended: true, clock.Elapsed));
        };
    }
}
