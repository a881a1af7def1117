using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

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

    /// <summary>Resolves what another assembly refers to, and makes a new assembly with symbols.</summary>
    public static IEnumerable<string> Vary()
    {
        using var module = ModuleDefinition.ReadModule(typeof(Enumerable).Assembly.Location);
        yield return $"{module.GetMemberReferences().Take(300).Count(member => member.Resolve() is not null)} found";
        yield return $"{module.GetTypes().SelectMany(type => type.CustomAttributes).Sum(mark => mark.Fields.Count)}";

        using var made = ModuleDefinition.CreateModule("Gauges", ModuleKind.Dll);
        var read = new MethodDefinition("Read", MethodAttributes.Static, made.ImportReference(typeof(List<int>)));
        read.Body.GetILProcessor().Emit(OpCodes.Ldnull);
        read.Body.GetILProcessor().Emit(OpCodes.Ret);
        made.Types[0].Methods.Add(read);
        var symbols = new WriterParameters
        {
            SymbolWriterProvider = new PortablePdbWriterProvider(),
            SymbolStream = new MemoryStream(),
        };
        made.Write(new MemoryStream(), symbols);
    }

    private static IEnumerable<MethodDefinition> Methods(ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
}
