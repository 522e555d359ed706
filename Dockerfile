FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN node scripts/build.js && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE /app/NOTICE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/drills drills
RUN install -d -o node -g node /data && ln -s /app/dist/hkfe.cjs /usr/local/bin/hkfe
USER node
ENV HKFE_HOST=0.0.0.0 HKFE_DATA_DIR=/data
# Node otherwise sizes its heap by the machine's memory, and fills it with garbage.
ENV NODE_OPTIONS="--max-old-space-size=256 --max-semi-space-size=2"
VOLUME /data
EXPOSE 8852
# Not /readyz: a new container would not mend an outage of Redis.
# Kubernetes sets HKFE_PORT to tcp://... for a Service named hkfe, and the service ignores that too.
HEALTHCHECK --interval=10s CMD ["node", "-e", "fetch(`http://127.0.0.1:${Number(process.env.HKFE_PORT) || 8852}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["hkfe"]
CMD ["serve"]
