using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using Orleans.Hosting;

namespace ExplicitCheck.Cluster;

/// <summary>Mutual TLS with one certificate for the whole cluster: each end of a connection must prove that it holds that very one.</summary>
internal static class SharedCertificate
{
    public static X509Certificate2 Load(string path)
    {
        try
        {
            // Windows cannot use a key that has only ever been in memory.
            using var read = X509Certificate2.CreateFromPemFile(path);
            return read.NotAfter < DateTime.Now
                ? throw new ClusterException($"the certificate {path} has expired")
                : X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception exception) when (exception is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ClusterException($"{path} is no PEM file with a certificate and its private key: {exception.Message}");
        }
    }

    public static void Require(ISiloBuilder silo, X509Certificate2 certificate) => silo.UseTls(certificate, tls =>
    {
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (presented, _, _) =>
            presented is not null && presented.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "excheck";
    });
}
