using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Rewriting;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Decides whether a file can be rewritten, before Cecil opens it.</summary>
internal static class ImageKind
{
    private const string Native =
        "it is native code, not a .NET assembly. For a single-file or native AOT application, " + PublishStep.Advice;

    private const string ReferenceAssemblyMark = "System.Runtime.CompilerServices.ReferenceAssemblyAttribute";

    private static readonly string[] CompilerPlugInMarks =
    [
        "Microsoft.CodeAnalysis.GeneratorAttribute",
        "Microsoft.CodeAnalysis.Diagnostics.DiagnosticAnalyzerAttribute",
        "Microsoft.CodeAnalysis.CodeFixes.ExportCodeFixProviderAttribute",
    ];

    /// <summary>The first bytes of an ELF, a Mach-O and a universal Mach-O executable.</summary>
    private static readonly byte[][] NativeMagics =
    [
        [0x7F, (byte)'E', (byte)'L', (byte)'F'],
        [0xCF, 0xFA, 0xED, 0xFE],
        [0xCA, 0xFE, 0xBA, 0xBE],
    ];

    /// <summary>Why the file is to be left as it is, or null if it can be instrumented.</summary>
    /// <exception cref="BadInputException">The file is damaged, or is instrumented already.</exception>
    public static string? ReasonToSkip(string path)
    {
        var start = InputFile.ReadStart(path, 4);
        if (NativeMagics.Any(magic => start.AsSpan().SequenceEqual(magic)))
        {
            return Native;
        }

        InputFile.RequireWithinLimit(path);
        InputFile.RequireWithinLimit(Path.ChangeExtension(path, ".pdb"));
        try
        {
            using var stream = File.OpenRead(path);
            using var image = new PEReader(stream);
            RequireWhole(image.PEHeaders, stream.Length);
            var managedHeader = image.PEHeaders.CorHeader;
            return managedHeader is null ? Native : ReasonToSkip(path, managedHeader, image.GetMetadataReader());
        }
        catch (Exception cause) when (MeansDamage(cause))
        {
            throw Damaged(path, cause);
        }
    }

    /// <summary>Whether a file is a library with a source generator, an analyser or a code fix in it.</summary>
    public static bool IsCompilerPlugIn(string path)
    {
        if (ReasonToSkip(path) is not null)
        {
            return false;
        }

        try
        {
            using var image = new PEReader(File.OpenRead(path));
            var metadata = image.GetMetadataReader();
            var isProgram = image.PEHeaders.CorHeader!.EntryPointTokenOrRelativeVirtualAddress != 0;
            var attributes = metadata.TypeDefinitions.SelectMany(type =>
                metadata.GetTypeDefinition(type).GetCustomAttributes()
            );
            return !isProgram
                && attributes.Any(attribute => CompilerPlugInMarks.Contains(ImportedTypeName(metadata, attribute)));
        }
        catch (Exception cause) when (MeansDamage(cause))
        {
            throw Damaged(path, cause);
        }
    }

    /// <summary>
    /// Whether an exception from reading an assembly means that the file is damaged. Metadata readers check little, so
    /// damage shows as any kind of exception. Only those that have another known cause are ruled out.
    /// </summary>
    public static bool MeansDamage(Exception failure) =>
        failure switch
        {
            EndOfStreamException => true,
            BadInputException or IOException or UnauthorizedAccessException or OperationCanceledException => false,
            _ => true,
        };

    public static BadInputException Damaged(string path, Exception cause) =>
        new($"{path} is truncated, damaged, or not a .NET assembly. Build or copy it again.", cause);

    private static void RequireWhole(PEHeaders headers, long fileLength)
    {
        var isCutShort = headers.SectionHeaders.Any(section =>
            (long)section.PointerToRawData + section.SizeOfRawData > fileLength
        );

        // The reader takes a file that does not start with "MZ" for a COFF object file, which is never an assembly.
        if (headers.IsCoffOnly || isCutShort)
        {
            throw new BadImageFormatException();
        }
    }

    private static string? ReasonToSkip(string path, CorHeader header, MetadataReader metadata)
    {
        if (IsInstrumented(metadata))
        {
            throw new BadInputException($"{path} is already instrumented. Instrument the original build instead.");
        }

        if (!metadata.IsAssembly)
        {
            return "it is a module, not an assembly";
        }

        // A ReadyToRun image has machine code too, but keeps the IL of all of it.
        var isReadyToRun = header.ManagedNativeHeaderDirectory.Size > 0;
        if (!header.Flags.HasFlag(CorFlags.ILOnly) && !isReadyToRun)
        {
            return "it mixes IL with native code (C++/CLI), which rewriting would lose";
        }

        if (metadata.AssemblyReferences.Count == 0)
        {
            return "it is the core library, which the recorder itself runs on";
        }

        if (IsReferenceAssembly(metadata))
        {
            return "it is a reference assembly, with no code. Use the one in the build's output folder";
        }

        return null;
    }

    // This release adds methods to the global type, which is the first. Earlier ones added a type.
    private static bool IsInstrumented(MetadataReader metadata)
    {
        var types = metadata.TypeDefinitions.Select(metadata.GetTypeDefinition).ToList();
        var globalMethods = types[0].GetMethods().Select(metadata.GetMethodDefinition);
        var names = types.Select(type => type.Name).Concat(globalMethods.Select(method => method.Name));
        return names.Any(name => metadata.StringComparer.StartsWith(name, InjectedHook.Prefix));
    }

    private static bool IsReferenceAssembly(MetadataReader metadata)
    {
        var attributes = metadata.GetAssemblyDefinition().GetCustomAttributes();
        return attributes.Any(attribute => ImportedTypeName(metadata, attribute) == ReferenceAssemblyMark);
    }

    /// <summary>The full name of an attribute's type, or null unless another assembly defines it.</summary>
    private static string? ImportedTypeName(MetadataReader metadata, CustomAttributeHandle attribute)
    {
        var constructor = metadata.GetCustomAttribute(attribute).Constructor;
        if (constructor.Kind != HandleKind.MemberReference)
        {
            return null;
        }

        var type = metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent;
        if (type.Kind != HandleKind.TypeReference)
        {
            return null;
        }

        var reference = metadata.GetTypeReference((TypeReferenceHandle)type);
        return $"{metadata.GetString(reference.Namespace)}.{metadata.GetString(reference.Name)}";
    }
}
