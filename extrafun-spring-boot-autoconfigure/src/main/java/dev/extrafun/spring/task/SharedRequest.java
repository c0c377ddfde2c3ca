package dev.extrafun.spring.task;

import static org.springframework.web.context.request.RequestAttributes.SCOPE_REQUEST;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.CollectionUtils;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * A servlet request that tasks may outlive.
 *
 * <p>The container uses its request object again for another client. So tasks reach that object only under a lock, which
 * the request's end takes too. From then on they get copies, or an exception.
 */
final class SharedRequest {

    final RequestCopy copy;

    private final String key;
    private final ConfigurableListableBeanFactory beans;
    private final HttpServletRequest request;
    private final @Nullable HttpServletResponse response;

    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, Object> attributesAtEnd = new HashMap<>();
    private final List<Runnable> destructionCallbacks = new ArrayList<>();
    private boolean ended;

    private SharedRequest(String key, ServletRequestAttributes attributes, ConfigurableListableBeanFactory beans) {
        this.key = key;
        this.beans = beans;
        this.request = attributes.getRequest();
        this.response = attributes.getResponse();
        this.copy = new RequestCopy(request);
        copyAttributes();
    }

    /** The same instance for all tasks of a request; null if the request has already ended. */
    static @Nullable SharedRequest of(ServletRequestAttributes attributes, ConfigurableListableBeanFactory beans) {
        // A filter and the dispatcher have attributes of their own around one request, and these end at different
        // times.
        String key = SharedRequest.class.getName() + "." + System.identityHashCode(attributes);
        try {
            if (attributes.getAttribute(key, SCOPE_REQUEST) instanceof SharedRequest existing) {
                return existing;
            }
            SharedRequest shared = new SharedRequest(key, attributes, beans);
            attributes.setAttribute(key, shared, SCOPE_REQUEST);
            attributes.registerDestructionCallback(key, shared::end, SCOPE_REQUEST);
            return shared;
        } catch (IllegalStateException noLongerActive) {
            return null;
        }
    }

    private void copyAttributes() {
        attributesAtEnd.clear();
        CollectionUtils.toIterator(request.getAttributeNames())
                .forEachRemaining(name -> attributesAtEnd.put(name, request.getAttribute(name)));
    }

    private void end() {
        lock.lock();
        try {
            if (isLive()) {
                copyAttributes();
            }
            ended = true;
        } finally {
            lock.unlock();
        }
        destructionCallbacks.forEach(Runnable::run);
    }

    /** On the thread that runs a controller's {@code Callable}, Spring announces no end, so the request itself is asked. */
    private boolean isLive() {
        try {
            ended = ended || request.getAttribute(key) != this;
        } catch (IllegalStateException recycled) {
            ended = true;
        }
        return !ended;
    }

    /** Returns false if the request has already ended. */
    boolean runAtEnd(Runnable callback) {
        lock.lock();
        try {
            return isLive() && destructionCallbacks.add(callback);
        } finally {
            lock.unlock();
        }
    }

    @Nullable
    Object attribute(String name) {
        Object kept;
        lock.lock();
        try {
            if (isLive()) {
                return request.getAttribute(name);
            }
            kept = attributesAtEnd.get(name);
        } finally {
            lock.unlock();
        }
        if (kept != null && hasDestroyMethod(name, kept)) {
            throw outlived("the request-scoped bean '" + name + "', which has been destroyed");
        }
        return kept;
    }

    List<String> attributeNames() {
        lock.lock();
        try {
            return isLive() ? Collections.list(request.getAttributeNames()) : List.copyOf(attributesAtEnd.keySet());
        } finally {
            lock.unlock();
        }
    }

    /** Returns false if the request has already ended. Of two tasks that create one bean, both get the first's. */
    boolean setAttribute(String name, @Nullable Object value) {
        lock.lock();
        try {
            if (!isLive()) {
                return false;
            }
            if (value == null || !beans.containsBeanDefinition(name) || request.getAttribute(name) == null) {
                request.setAttribute(name, value);
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    private boolean hasDestroyMethod(String name, Object bean) {
        if (!beans.containsBeanDefinition(name)
                || !(beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition)
                || definition.isSingleton()) {
            return false;
        }
        RootBeanDefinition resolved = definition.cloneBeanDefinition();
        resolved.setTargetType(bean.getClass());
        resolved.resolveDestroyMethodIfNecessary();
        return bean instanceof DisposableBean
                || resolved.getDestroyMethodNames() != null
                || !definition.getExternallyManagedDestroyMethods().isEmpty();
    }

    HttpServletRequest guardedRequest() {
        return newProxy(
                HttpServletRequest.class,
                (proxy, method, arguments) -> copy.has(method.getName())
                        ? copy.resultOf(method.getName())
                        : forward(request, method, arguments));
    }

    @Nullable
    HttpServletResponse guardedResponse() {
        HttpServletResponse target = response;
        return target == null
                ? null
                : newProxy(HttpServletResponse.class, (proxy, method, arguments) -> forward(target, method, arguments));
    }

    private static <T> T newProxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private @Nullable Object forward(Object target, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        lock.lock();
        try {
            if (method.getDeclaringClass() == Object.class || isLive()) {
                return AopUtils.invokeJoinpointUsingReflection(
                        target, method, arguments == null ? new Object[0] : arguments);
            }
        } finally {
            lock.unlock();
        }
        if (method.getName().equals("getSession") && arguments != null && Boolean.FALSE.equals(arguments[0])) {
            return null;
        }
        throw outlived(method.getDeclaringClass().getSimpleName() + "." + method.getName());
    }

    private static IllegalStateException outlived(String what) {
        return new IllegalStateException("This task has outlived the request that started it, and cannot use " + what
                + ". Wait for the task within the request, or pass it the values that it needs.");
    }
}
