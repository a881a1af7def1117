using System.Diagnostics;
using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>An assembly read into memory, which can be written elsewhere with a matching PDB.</summary>
internal sealed class LoadedModule : IDisposable
{
    private static readonly Guid CompilationOptions = new("B5FEEC05-8CD0-4A83-96DA-466284BB4BD8");

    private readonly LenientResolver.Assemblies references;
    private readonly LenientResolver resolver;

    public LoadedModule(string path, AssemblyLocator locator, bool readSymbols)
    {
        references = new LenientResolver.Assemblies(locator);
        resolver = new LenientResolver(references);
        Module = ModuleDefinition.ReadModule(
            path,
            new ReaderParameters
            {
                InMemory = true,
                AssemblyResolver = references,
                MetadataResolver = resolver,
                SymbolReaderProvider = readSymbols ? new DefaultSymbolReaderProvider(throwIfNoSymbol: false) : null,
            }
        );
    }

    public ModuleDefinition Module { get; }

    public bool IsOptimized =>
        !Module.Assembly.CustomAttributes.Any(attribute =>
            attribute.AttributeType.Name == nameof(DebuggableAttribute)
            && attribute.ConstructorArguments is [{ Value: int modes }]
            && ((DebuggableAttribute.DebuggingModes)modes).HasFlag(
                DebuggableAttribute.DebuggingModes.DisableOptimizations
            )
        );

    /// <summary>The compiler's options as the PDB records them, such as <c>define</c>.</summary>
    public Dictionary<string, string> CompilerOptions()
    {
        var record = Module
            .CustomDebugInformations.OfType<BinaryCustomDebugInformation>()
            .FirstOrDefault(entry => entry.Identifier == CompilationOptions);
        return Encoding
            .UTF8.GetString(record?.Data ?? [])
            .Split('\0')
            .Chunk(2)
            .Where(pair => pair.Length == 2)
            .DistinctBy(pair => pair[0])
            .ToDictionary(pair => pair[0], pair => pair[1]);
    }

    public void Write(string path, byte[]? strongNameKey)
    {
        // The precompiled code of a ReadyToRun image has no counters, so only its IL is kept.
        if (
            !Module.Attributes.HasFlag(ModuleAttributes.ILOnly) || Module.Attributes.HasFlag(ModuleAttributes.ILLibrary)
        )
        {
            Module.Attributes = (Module.Attributes | ModuleAttributes.ILOnly) & ~ModuleAttributes.ILLibrary;
            Module.Architecture = TargetArchitecture.I386;
        }

        resolver.StandInForMissingEnums(Module);
        var embedded = Module.SymbolReader is EmbeddedPortablePdbReader;

        // Cecil embeds a PDB only in an image that has a file name.
        using var image = File.Create(path);
        using var symbols = new MemoryStream();
        Module.Write(
            image,
            new WriterParameters
            {
                SymbolWriterProvider =
                    embedded ? new EmbeddedPortablePdbWriterProvider()
                    : Module.HasSymbols ? new PortablePdbWriterProvider()
                    : null,
                SymbolStream = Module.HasSymbols && !embedded ? symbols : null,
                StrongNameKeyBlob = strongNameKey,
            }
        );

        if (Module.HasSymbols && !embedded)
        {
            // A PDB that is written to a stream is named after the assembly, whatever the image's own file is called.
            File.WriteAllBytes(
                Path.Combine(Path.GetDirectoryName(path)!, Path.GetFileName($"{Module.Assembly.Name.Name}.pdb")),
                symbols.ToArray()
            );
        }
    }

    public void Dispose()
    {
        Module.Dispose();
        references.Dispose();
    }
}
