using System.Reflection;

namespace ProfileScaler.Runtime.Tests;

/// <summary>The template of the type that is added to each test assembly. Like <see cref="ModuleHook"/>, it may use core-library types only.</summary>
internal static class TestHook
{
    private static Func<object[], Func<object?, object?>>? begin;

    /// <summary>Returns <see cref="TestCalls.Begin"/>.</summary>
    internal static Func<object[], Func<object?, object?>> Beginning() =>
        begin ??=
            (Func<object[], Func<object?, object?>>)
                Assembly
                    .Load(RuntimeImage())
                    .GetType(TestCalls.TypeName)
                    .GetMethod(nameof(TestCalls.Connect))
                    .Invoke(null, null);

    // The instrumenter replaces this body.
    private static byte[] RuntimeImage() => throw new NotSupportedException();
}
