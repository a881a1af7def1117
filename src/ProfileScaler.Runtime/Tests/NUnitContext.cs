using System.Collections;
using System.Reflection;

namespace ProfileScaler.Runtime.Tests;

/// <summary>
/// What NUnit knows of the running test and a method's own call cannot show. NUnit runs a class's tests on one object,
/// even side by side, and a warning skips a test without throwing. The recorder depends on nothing, so it asks by
/// reflection. A version of NUnit that lacks a member gives no answer.
/// </summary>
internal sealed class NUnitContext
{
    private static readonly PropertyInfo? CurrentContext = AppDomain
        .CurrentDomain.GetAssemblies()
        .FirstOrDefault(assembly => assembly.FullName!.StartsWith("nunit.framework,", StringComparison.Ordinal))
        ?.GetType("NUnit.Framework.Internal.TestExecutionContext")
        ?.GetProperty("CurrentContext");

    private readonly object context;

    private NUnitContext(object context) => this.context = context;

    /// <summary>The object that stands for the test case, from its set-up to its tear-down.</summary>
    public object? Case => Read(context, "CurrentTest");

    /// <summary>Whether a warning or a failed assertion is on record. NUnit records no assertion that holds.</summary>
    public bool HasComplaint => Read(Read(context, "CurrentResult"), "AssertionResults") is ICollection { Count: > 0 };

    /// <summary>The context of the calling code, or null unless NUnit is running it.</summary>
    public static NUnitContext? Current()
    {
        // NUnit makes up a context for another framework's test that only uses its assertions.
        var context = CurrentContext?.GetValue(null);
        return context is null || context.GetType().Name == "AdhocContext" ? null : new NUnitContext(context);
    }

    private static object? Read(object? owner, string property)
    {
        try
        {
            return owner?.GetType().GetProperty(property)?.GetValue(owner);
        }
        catch (Exception failure) when (failure is AmbiguousMatchException or TargetInvocationException)
        {
            // The test must not fail for this.
            return null;
        }
    }
}
