using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Names each method by its content, so that counts follow it from build to build and never land on other code.</summary>
internal sealed partial class MethodKeys
{
    private readonly Dictionary<MetadataToken, string> members = [];
    private readonly HashSet<string> taken = [];

    public string Next(MethodBlocks method, MethodDefinition owner)
    {
        var text = new StringBuilder(Stable(Signatures.Of(owner)))
            .Append('\n')
            .Append(Stable(Signatures.Of(method.Method)));
        text.AppendJoin(',', method.Method.Body.Variables.Select(local => Stable(Signatures.Of(local.VariableType))));
        foreach (var block in method.Blocks)
        {
            text.Append('\n');
            foreach (var instruction in block.Code)
            {
                text.Append(instruction.OpCode.Name).Append(' ').Append(Operand(instruction.Operand)).Append(';');
            }
        }

        foreach (var clause in method.Method.Body.ExceptionHandlers)
        {
            text.AppendJoin(
                ' ',
                clause.HandlerType,
                clause.TryStart.Offset,
                clause.TryEnd?.Offset,
                clause.HandlerStart.Offset,
                Operand(clause.CatchType)
            );
        }

        // Identical lambdas in one method are told apart by their order.
        var key = text.ToString();
        do
        {
            key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 8);
        } while (!taken.Add(key));
        return key;
    }

    private string? Operand(object? operand) =>
        operand switch
        {
            Instruction target => target.Offset.ToString(CultureInfo.InvariantCulture),
            Instruction[] targets => string.Join(',', targets.Select(target => target.Offset)),
            ParameterDefinition parameter => parameter.Index.ToString(CultureInfo.InvariantCulture),
            MemberReference { MetadataToken.RID: > 0 } member and not GenericParameter => members.TryGetValue(
                member.MetadataToken,
                out var name
            )
                ? name
                : members[member.MetadataToken] = Name(member),
            MemberReference member => Name(member),
            _ => Convert.ToString(operand, CultureInfo.InvariantCulture),
        };

    private static string Name(MemberReference member) =>
        Stable(
            member switch
            {
                TypeReference type => Signatures.Of(type),
                GenericInstanceMethod method =>
                    $"{Name(method.ElementMethod)}<{string.Join(',', method.GenericArguments.Select(Signatures.Of))}>",
                MethodReference method => $"{Signatures.Of(method.DeclaringType)} {Signatures.Of(method)}",
                _ =>
                    $"{Signatures.Of(member.DeclaringType)} {member.Name} {Signatures.Of(((FieldReference)member).FieldType)}",
            }
        );

    private static string Stable(string name) => name.AsSpan().ContainsAny("_@$") ? Ordinal().Replace(name, "") : name;

    // Compilers number what they generate by its place in the file, which any edit above it changes.
    [GeneratedRegex(
        @"(?<=>[bcd9oO]__|>c__DisplayClass|>f__Anonymous(Type|Delegate)|\||@|\$__|\$StateMachine_)\d+|(?<=<)\d+(?=>__)"
    )]
    private static partial Regex Ordinal();
}
