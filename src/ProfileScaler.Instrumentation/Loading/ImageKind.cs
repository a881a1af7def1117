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
        "it is native code, not a .NET assembly. For a single-file or native AOT application, publish it with "
        + "-p:PublishSingleFile=false -p:PublishAot=false and instrument that folder";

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
            if (
                image.PEHeaders.IsCoffOnly
                || image.PEHeaders.SectionHeaders.Any(section =>
                    (long)section.PointerToRawData + section.SizeOfRawData > stream.Length
                )
            )
            {
                throw new BadImageFormatException();
            }

            return image.PEHeaders.CorHeader is { } header
                ? ReasonToSkip(path, header, image.GetMetadataReader())
                : Native;
        }
        catch (Exception cause) when (MeansDamage(cause))
        {
            throw Damaged(path, cause);
        }
    }

    /// <summary>Metadata readers validate little: a malformed image surfaces as whichever exception they run into.</summary>
    public static bool MeansDamage(Exception failure) =>
        failure
            is EndOfStreamException
                or not (BadInputException or IOException or UnauthorizedAccessException or OperationCanceledException);

    public static BadInputException Damaged(string path, Exception cause) =>
        new($"{path} is truncated, damaged, or not a .NET assembly. Build or copy it again.", cause);

    private static string? ReasonToSkip(string path, CorHeader header, MetadataReader metadata)
    {
        if (
            metadata.TypeDefinitions.Any(type =>
                metadata.StringComparer.Equals(metadata.GetTypeDefinition(type).Name, HookInjector.TypeName)
            )
        )
        {
            throw new BadInputException($"{path} is already instrumented. Instrument the original build instead.");
        }

        var isReadyToRun = header.ManagedNativeHeaderDirectory.Size > 0;
        return !metadata.IsAssembly ? "it is a module, not an assembly"
            : !header.Flags.HasFlag(CorFlags.ILOnly) && !isReadyToRun
                ? "it mixes IL with native code (C++/CLI), which rewriting would lose"
            : metadata.AssemblyReferences.Count == 0 ? "it is the core library, which the recorder itself runs on"
            : IsReferenceAssembly(metadata)
                ? "it is a reference assembly, with no code. Use the one in the build's output folder"
            : null;
    }

    private static bool IsReferenceAssembly(MetadataReader metadata) =>
        metadata
            .GetAssemblyDefinition()
            .GetCustomAttributes()
            .Select(handle => metadata.GetCustomAttribute(handle).Constructor)
            .Where(constructor => constructor.Kind == HandleKind.MemberReference)
            .Select(constructor => metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent)
            .Any(type =>
                type.Kind == HandleKind.TypeReference
                && metadata.StringComparer.Equals(
                    metadata.GetTypeReference((TypeReferenceHandle)type).Name,
                    "ReferenceAssemblyAttribute"
                )
            );
}
