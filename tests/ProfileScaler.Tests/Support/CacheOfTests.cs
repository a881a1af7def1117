using System.Runtime.CompilerServices;
using ProfileScaler.Instrumentation.Caching;

namespace ProfileScaler.Tests.Support;

/// <summary>Gives every command that the tests run a cache of this run's own, in place of the user's.</summary>
internal static class CacheOfTests
{
    [ModuleInitializer]
    internal static void Redirect()
    {
        var scratch = new ScratchFolder();
        Environment.SetEnvironmentVariable(CacheLocation.Variable, scratch.Root);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Dispose();
    }
}
