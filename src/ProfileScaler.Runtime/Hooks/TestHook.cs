using ProfileScaler.Runtime.Tests;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// What the tests of a test assembly call on their way in and out. It passes that on to <see cref="TestCalls"/>, and
/// does nothing if the recorder cannot start. This is a template, like <see cref="ModuleHook"/>.
/// </summary>
internal static class TestHook
{
    private static Func<object[], Func<object?, bool, object?>?>? begin;
    private static bool isOff;

    /// <summary>Returns a token for <see cref="Returning"/> and <see cref="Throwing"/>.</summary>
    /// <param name="call">See <see cref="TestCalls.Begin"/>.</param>
    internal static object? Entering(object[] call)
    {
        if (begin is null && !isOff)
        {
            Connect();
        }

        return begin?.Invoke(call);
    }

    /// <summary>Returns what the method must return in place of its result.</summary>
    internal static object? Returning(object? token, object? result) =>
        token is Func<object?, bool, object?> end ? end(result, false) : result;

    internal static void Throwing(object? token)
    {
        if (token is Func<object?, bool, object?> end)
        {
            end(null, true);
        }
    }

    private static void Connect()
    {
        if (!RecorderLoader.IsWanted())
        {
            isOff = true;
            return;
        }

        try
        {
            var calls = RecorderOnDisk.Load().GetType(TestCalls.TypeName, throwOnError: true)!;
            var connected = calls.GetMethod(nameof(TestCalls.Connect))!.Invoke(null, null)!;
            begin = (Func<object[], Func<object?, bool, object?>?>)connected;
        }
        catch (Exception failure)
        {
            isOff = true;
            RecorderLoader.WarnOnce(failure);
        }
    }
}
