using System.Diagnostics;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>An assembly read into memory, which can be changed and written elsewhere with a matching PDB.</summary>
internal sealed class LoadedModule : IDisposable
{
    /// <summary>The portable PDB format's id for the compiler's options.</summary>
    private static readonly Guid CompilationOptions = new("B5FEEC05-8CD0-4A83-96DA-466284BB4BD8");

    private readonly ReferencedAssemblies references;
    private readonly LenientResolver resolver;

    public LoadedModule(string path, AssemblyLocator locator, bool readSymbols)
    {
        references = new ReferencedAssemblies(locator);
        resolver = new LenientResolver(references);
        var reading = new ReaderParameters
        {
            InMemory = true,
            AssemblyResolver = references,
            MetadataResolver = resolver,
            SymbolReaderProvider = readSymbols ? new DefaultSymbolReaderProvider(throwIfNoSymbol: false) : null,
        };
        Module = ModuleDefinition.ReadModule(path, reading);

        using var image = new PEReader(File.OpenRead(path));
        LiteralBytes = System
            .Reflection.Metadata.PEReaderExtensions.GetMetadataReader(image)
            .GetHeapSize(HeapIndex.UserString);
    }

    public ModuleDefinition Module { get; }

    /// <summary>The size of all the assembly's string literals together, as it was read.</summary>
    public int LiteralBytes { get; }

    /// <summary>False for a Debug build, which tells the JIT not to optimise it.</summary>
    public bool IsOptimized => !Module.Assembly.CustomAttributes.Any(DisablesOptimizations);

    /// <summary>Whether the image holds machine code, as a ReadyToRun one does until it is written.</summary>
    public bool IsPrecompiled =>
        !Module.Attributes.HasFlag(ModuleAttributes.ILOnly) || Module.Attributes.HasFlag(ModuleAttributes.ILLibrary);

    /// <summary>Reads an assembly with its PDB, or without if that is damaged or from another build.</summary>
    /// <exception cref="Input.BadInputException">The assembly itself is damaged.</exception>
    public static LoadedModule WithAnyUsablePdb(string path, AssemblyLocator locator)
    {
        try
        {
            return new LoadedModule(path, locator, readSymbols: true);
        }
        catch (Exception withPdb) when (ImageKind.MeansDamage(withPdb))
        {
            try
            {
                return new LoadedModule(path, locator, readSymbols: false);
            }
            catch (Exception cause) when (ImageKind.MeansDamage(cause))
            {
                throw ImageKind.Damaged(path, cause);
            }
        }
    }

    /// <summary>
    /// The compiler's options as the PDB records them, such as <c>define</c>. It is empty if there is no such record.
    /// </summary>
    public Dictionary<string, string> CompilerOptions()
    {
        var record = Module
            .CustomDebugInformations.OfType<BinaryCustomDebugInformation>()
            .FirstOrDefault(entry => entry.Identifier == CompilationOptions);

        // Names and values alternate, and a zero ends each.
        var words = Encoding.UTF8.GetString(record?.Data ?? []).Split('\0');
        var options = new Dictionary<string, string>();
        for (var name = 0; name + 1 < words.Length; name += 2)
        {
            options.TryAdd(words[name], words[name + 1]);
        }

        return options;
    }

    /// <summary>Writes the assembly. Its PDB is embedded if it was before, and otherwise written beside it.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="strongNameKey">The key pair to sign it with, or null to leave it unsigned.</param>
    /// <param name="change">A change to make to methods as they are written. Their bodies are gone afterwards.</param>
    public void Write(string path, byte[]? strongNameKey, BodyChange? change = null)
    {
        DropPrecompiledCode();

        // To write a constant of an enum, Cecil must find the enum's integer type, and its assembly may be missing. A
        // stand-in only answers that question, from the constant's own value, and is not itself written.
        resolver.StandInForMissingEnums(Module);

        var writing = new WriterParameters { StrongNameKeyBlob = strongNameKey };
        using var pdb = new MemoryStream();
        if (Module.SymbolReader is EmbeddedPortablePdbReader)
        {
            writing.SymbolWriterProvider = new EmbeddedPortablePdbWriterProvider();
        }
        else if (Module.HasSymbols)
        {
            writing.SymbolWriterProvider = new PortablePdbWriterProvider();
            writing.SymbolStream = pdb;
        }

        if (change is not null)
        {
            // A stand-in's type is missing at run time, so the change must not take it for a real one.
            void Apply(MethodDefinition method) => resolver.WithoutStandIns(() => change.Apply(method));

            writing.SymbolWriterProvider = new BodyFeeder(change with { Apply = Apply }, writing.SymbolWriterProvider);
        }

        // Cecil embeds a PDB only in an image that has a file name, so the image goes straight to its file.
        using var image = File.Create(path);
        Module.Write(image, writing);
        if (writing.SymbolStream is not null)
        {
            // The image names its PDB after the assembly, whatever the image's own file is called.
            var pdbName = Path.GetFileName($"{Module.Assembly.Name.Name}.pdb");
            File.WriteAllBytes(Path.Combine(Path.GetDirectoryName(path)!, pdbName), pdb.ToArray());
        }
    }

    public void Dispose()
    {
        Module.Dispose();
        references.Dispose();
    }

    private static bool DisablesOptimizations(CustomAttribute attribute)
    {
        if (attribute.AttributeType.Name != nameof(DebuggableAttribute))
        {
            return false;
        }

        return attribute.ConstructorArguments is [{ Value: int modes }]
            && (modes & (int)DebuggableAttribute.DebuggingModes.DisableOptimizations) != 0;
    }

    // The machine code in a ReadyToRun image has no counters, so the image is written as IL alone. The only other
    // images with machine code are those of C++/CLI, and ImageKind turns them away before they are loaded to be
    // changed.
    private void DropPrecompiledCode()
    {
        if (!IsPrecompiled)
        {
            return;
        }

        Module.Attributes = (Module.Attributes | ModuleAttributes.ILOnly) & ~ModuleAttributes.ILLibrary;

        // In an image of IL alone, this value means any processor.
        Module.Architecture = TargetArchitecture.I386;
    }
}
