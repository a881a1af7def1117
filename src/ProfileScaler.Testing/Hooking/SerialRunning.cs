using Mono.Cecil;

namespace ProfileScaler.Testing.Hooking;

/// <summary>
/// Makes each framework run one test at a time, so that whatever any thread counts belongs to that test. TUnit is told
/// on its command line, by <see cref="Running.SuiteRunner"/>.
/// </summary>
internal static class SerialRunning
{
    private const string MSTestNamespace = "Microsoft.VisualStudio.TestTools.UnitTesting";

    private static readonly string[] MSTestAssemblies =
    [
        "MSTest.TestFramework",
        "Microsoft.VisualStudio.TestPlatform.TestFramework",
    ];

    private static readonly string[] ParallelismAttributes =
    [
        "NUnit.Framework.ParallelizableAttribute",
        $"{MSTestNamespace}.ParallelizeAttribute",
        $"{MSTestNamespace}.DoNotParallelizeAttribute",
    ];

    /// <summary>NUnit and MSTest are told by attributes.</summary>
    public static void Mark(ModuleDefinition module)
    {
        var types = module.GetTypes().ToList();
        List<ICustomAttributeProvider> owners = [module.Assembly, .. types, .. types.SelectMany(type => type.Methods)];
        foreach (var attributes in owners.Select(owner => owner.CustomAttributes))
        {
            foreach (var attribute in attributes.Where(ConcernsParallelism).ToList())
            {
                attributes.Remove(attribute);
            }
        }

        // For MSTest it is not enough to remove attributes, since a settings file can ask for parallel tests too.
        var msTest = module.AssemblyReferences.FirstOrDefault(name => MSTestAssemblies.Contains(name.Name));
        if (msTest is not null)
        {
            var type = new TypeReference(MSTestNamespace, "DoNotParallelizeAttribute", module, msTest);
            var constructor = new MethodReference(".ctor", module.TypeSystem.Void, type) { HasThis = true };
            module.Assembly.CustomAttributes.Add(new CustomAttribute(constructor));
        }
    }

    /// <summary>xunit is told by a file beside the copy of the test assembly, whose other settings stay.</summary>
    public static void Configure(string folder, string assemblyName)
    {
        var forAssembly = Path.Combine(folder, $"{assemblyName}.xunit.runner.json");
        var path = File.Exists(forAssembly) ? forAssembly : Path.Combine(folder, "xunit.runner.json");
        var settings = File.Exists(path) ? JsonSettings.Read(path) : [];
        settings["parallelizeTestCollections"] = false;
        settings["parallelMode"] = "none";

        // The copy may be read-only, like its original.
        File.Delete(path);
        File.WriteAllText(path, settings.ToJsonString());
    }

    private static bool ConcernsParallelism(CustomAttribute attribute) =>
        ParallelismAttributes.Contains(attribute.AttributeType.FullName);
}
