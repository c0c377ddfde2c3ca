package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.Configurable;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.CloseableHttpResponse;
import org.apache.hc.core5.concurrent.CancellableDependency;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.io.entity.HttpEntityWrapper;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.CloseMode;
import org.jspecify.annotations.Nullable;

/** An Apache client that was built by hand. */
final class StoppableApacheClient extends CloseableHttpClient implements Configurable {

    private final CloseableHttpClient client;

    private StoppableApacheClient(CloseableHttpClient client) {
        this.client = client;
    }

    static CloseableHttpClient wrap(CloseableHttpClient client) {
        return client instanceof StoppableApacheClient ? client : new StoppableApacheClient(client);
    }

    @Override
    protected CloseableHttpResponse doExecute(
            @Nullable HttpHost target, ClassicHttpRequest request, @Nullable HttpContext context) throws IOException {
        StoppableCall call = StoppableCall.begin();
        if (call == null) {
            return CloseableHttpResponse.adapt(client.executeOpen(target, request, context));
        }
        ClassicHttpResponse response = call.send(() -> {
            HttpUriRequestBase copy = cancellableCopy(request);
            call.onAbort(copy::cancel);
            return client.executeOpen(target, copy, context);
        });
        HttpEntity entity = response.getEntity();
        if (entity != null && entity.isStreaming()) {
            response.setEntity(new StoppableEntity(entity, call));
        } else {
            call.end();
        }
        return CloseableHttpResponse.adapt(response);
    }

    /** Not every request can be cancelled, Feign's among them, and one that was could not be sent again. */
    private static HttpUriRequestBase cancellableCopy(ClassicHttpRequest request) {
        HttpUriRequestBase copy = new HttpUriRequestBase(request.getMethod(), URI.create("/"));
        copy.setScheme(request.getScheme());
        copy.setAuthority(request.getAuthority());
        copy.setPath(request.getPath());
        copy.setVersion(request.getVersion());
        copy.setHeaders(request.getHeaders());
        copy.setEntity(request.getEntity());
        if (request instanceof Configurable configurable) {
            copy.setConfig(configurable.getConfig());
        }
        if (request instanceof CancellableDependency cancellable) {
            cancellable.setDependency(copy);
        }
        return copy;
    }

    /** Spring and Feign read the client's defaults here. */
    @Override
    public RequestConfig getConfig() {
        return client instanceof Configurable configurable ? configurable.getConfig() : RequestConfig.DEFAULT;
    }

    @Override
    public void close() throws IOException {
        client.close();
    }

    @Override
    public void close(CloseMode mode) {
        client.close(mode);
    }

    private static final class StoppableEntity extends HttpEntityWrapper {

        private final StoppableCall call;

        StoppableEntity(HttpEntity entity, StoppableCall call) {
            super(entity);
            this.call = call;
        }

        @Override
        public InputStream getContent() throws IOException {
            InputStream content = call.run(super::getContent);
            return new StoppableInputStream(content, content, call);
        }

        @Override
        public void writeTo(OutputStream output) throws IOException {
            call.run(() -> {
                super.writeTo(output);
                return true;
            });
            call.end();
        }

        @Override
        public void close() throws IOException {
            call.close(super::close);
        }
    }
}
