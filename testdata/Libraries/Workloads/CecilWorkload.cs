using System.Text;
using Mono.Cecil;

namespace Libraries.Workloads;

internal static class CecilWorkload
{
    /// <summary>Renames the private methods of a framework assembly, writes it, and disassembles the result.</summary>
    public static IEnumerable<string> Exercise()
    {
        using var resolver = new DefaultAssemblyResolver();
        using var module = ModuleDefinition.ReadModule(
            typeof(Uri).Assembly.Location,
            new ReaderParameters { AssemblyResolver = resolver }
        );
        module.Attributes = ModuleAttributes.ILOnly;
        module.Architecture = TargetArchitecture.I386;
        foreach (MethodDefinition method in Methods(module).Where(method => method.IsPrivate && !method.IsSpecialName))
        {
            method.Name += "Renamed";
        }

        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;

        using var copy = ModuleDefinition.ReadModule(image);
        string listing = string.Join('\n', Methods(copy).SelectMany(method => method.Body.Instructions));
        yield return $"{Methods(copy).Count()} methods";
        yield return Sample.Digest(Encoding.UTF8.GetBytes(listing));
    }

    private static IEnumerable<MethodDefinition> Methods(ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
}
