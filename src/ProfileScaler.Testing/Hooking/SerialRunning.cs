using Mono.Cecil;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Hooking;

/// <summary>Makes each framework run one test at a time, so that whatever any thread counts belongs to that test.</summary>
internal static class SerialRunning
{
    private const string MSTestNamespace = "Microsoft.VisualStudio.TestTools.UnitTesting";

    /// <summary>NUnit and MSTest are told by attributes.</summary>
    public static void Mark(ModuleDefinition module)
    {
        var types = module.GetTypes().ToList();
        foreach (
            var owner in types
                .Concat<ICustomAttributeProvider>(types.SelectMany(type => type.Methods))
                .Append(module.Assembly)
        )
        {
            owner
                .CustomAttributes.Where(ConcernsParallelism)
                .ToList()
                .ForEach(attribute => owner.CustomAttributes.Remove(attribute));
        }

        // This one also overrules a settings file.
        if (
            module.AssemblyReferences.FirstOrDefault(name =>
                name.Name is "MSTest.TestFramework" or "Microsoft.VisualStudio.TestPlatform.TestFramework"
            ) is
            { } framework
        )
        {
            var attribute = new TypeReference(MSTestNamespace, "DoNotParallelizeAttribute", module, framework);
            module.Assembly.CustomAttributes.Add(
                new CustomAttribute(new MethodReference(".ctor", module.TypeSystem.Void, attribute) { HasThis = true })
            );
        }
    }

    /// <summary>xunit is told by a file beside the assembly, whose other settings stay.</summary>
    public static void Configure(BuiltProject suite)
    {
        var own = Path.ChangeExtension(suite.Assembly, ".xunit.runner.json");
        var path = File.Exists(own) ? own : Path.Combine(suite.Output, "xunit.runner.json");
        var settings = File.Exists(path) ? JsonSettings.Read(path) : [];
        settings["parallelizeTestCollections"] = false;
        settings["parallelMode"] = "none";

        // The build may have made it a link to the user's own file.
        File.Delete(path);
        File.WriteAllText(path, settings.ToJsonString());
    }

    private static bool ConcernsParallelism(CustomAttribute attribute) =>
        attribute.AttributeType.FullName
            is "NUnit.Framework.ParallelizableAttribute"
                or $"{MSTestNamespace}.ParallelizeAttribute"
                or $"{MSTestNamespace}.DoNotParallelizeAttribute";
}
