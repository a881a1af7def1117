using System.Runtime.CompilerServices;
using Mono.Cecil;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Testing.Hooking;

/// <summary>The result of looking for tests in an assembly, and adding hooks to any that are found.</summary>
/// <param name="HoldsTests">If not, no file has been written.</param>
/// <param name="RetriedMethods">The names of the tests that are run again when they fail.</param>
/// <param name="AsyncVoidMethods">The names of the tests that return before they end, with no task to follow.</param>
internal sealed record HookedAssembly(
    bool HoldsTests,
    IReadOnlyList<string> RetriedMethods,
    IReadOnlyList<string> AsyncVoidMethods
) : IRewriteResult<HookedAssembly>
{
    public static HookedAssembly WithoutTests { get; } = new(HoldsTests: false, [], []);

    public bool MayBeKept => true;

    /// <param name="path">The assembly, which is not changed.</param>
    /// <param name="locator">Finds the assemblies that it refers to.</param>
    /// <param name="destination">The file to write. The PDB goes beside it.</param>
    /// <param name="settings">What else the result depends on.</param>
    public static HookedAssembly Of(string path, AssemblyLocator locator, string destination, HookSettings settings)
    {
        if (ImageKind.ReasonToSkip(path) is not null)
        {
            return WithoutTests;
        }

        using var loaded = LoadedModule.WithAnyUsablePdb(path, locator);
        var methods = TestMethods.In(loaded.Module);
        if (methods.Count == 0 && !settings.IsTestProject)
        {
            return WithoutTests;
        }

        var hooked = new HookedAssembly(
            HoldsTests: true,
            [.. methods.Keys.Where(TestMethods.MayBeRetried).Select(method => method.Name)],
            [.. methods.Keys.Where(IsAsyncVoid).Select(method => method.Name)]
        );
        AddHooks(loaded, methods);
        if (settings.IsSerial)
        {
            SerialRunning.Mark(loaded.Module);
        }

        loaded.Write(destination, strongNameKey: null);
        return hooked;
    }

    public static HookedAssembly Read(BinaryReader reader) =>
        new(HoldsTests: reader.ReadBoolean(), RetriedMethods: reader.ReadTexts(), AsyncVoidMethods: reader.ReadTexts());

    public void Write(BinaryWriter writer)
    {
        writer.Write(HoldsTests);
        writer.WriteTexts(RetriedMethods);
        writer.WriteTexts(AsyncVoidMethods);
    }

    private static bool IsAsyncVoid(MethodDefinition method) =>
        method.ReturnType.MetadataType == MetadataType.Void
        && method.CustomAttributes.Any(attribute => attribute.AttributeType.Name == nameof(AsyncStateMachineAttribute));

    private static void AddHooks(LoadedModule loaded, Dictionary<MethodDefinition, CallRole> methods)
    {
        var inserter = new TestHookInserter(new InjectedHook(loaded, RecorderForm.OnDisk, typeof(TestHook)));
        foreach (var (method, role) in methods)
        {
            inserter.Insert(method, role);
        }
    }
}

/// <summary>The choices on which the hooks depend. The record's text, which has them all, is their cache key.</summary>
/// <param name="IsTestProject">Whether the assembly is a test project's, and so is hooked even with no tests.</param>
/// <param name="IsSerial">Whether its tests are to run one at a time.</param>
internal sealed record HookSettings(bool IsTestProject, bool IsSerial);
