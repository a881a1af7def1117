using System.Security.Cryptography;
using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Instrumentation;

/// <summary>A <c>.snk</c> key pair, for signing again the assemblies that it signed before.</summary>
internal sealed class StrongNameKey
{
    // A public key and a key pair both hold the RSA modulus, each after a header of this many bytes.
    private const int PublicKeyHeader = 32;
    private const int KeyPairHeader = 20;

    private readonly byte[] blob;

    public StrongNameKey(string path)
    {
        blob = InputFile.ReadAllBytes(path);
        try
        {
            using var rsa = new RSACryptoServiceProvider();
            rsa.ImportCspBlob(blob);

            // This throws if the file holds only the public half.
            _ = rsa.ExportParameters(includePrivateParameters: true);
        }
        catch (Exception cause) when (MeansNoKeyPair(cause))
        {
            throw new BadInputException(
                $"{path} is not a strong-name key pair. Name the .snk file that the build signs with.",
                cause
            );
        }
    }

    /// <summary>The key, if it is this assembly's. Any other key would change the assembly's identity.</summary>
    public byte[]? BlobFor(AssemblyNameDefinition assembly)
    {
        if (assembly.PublicKey.Length <= PublicKeyHeader)
        {
            return null;
        }

        var modulus = assembly.PublicKey.AsSpan(PublicKeyHeader);
        return blob.AsSpan(KeyPairHeader).StartsWith(modulus) ? blob : null;
    }

    private static bool MeansNoKeyPair(Exception failure) =>
        failure
            is CryptographicException
                or ArgumentException
                or IndexOutOfRangeException
                or PlatformNotSupportedException;
}
